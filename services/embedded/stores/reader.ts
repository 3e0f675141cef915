import { HotRanking } from '../../../jobs/hot-list/ranking.js';
import { readCounters } from '../../../jobs/log-import/counters.js';
import { totals } from '../../../jobs/log-import/tables.js';
import type { RowReader } from '../../../jobs/rows/rows.js';
import type { Config } from '../../../schema/config/index.js';
import type { Live, ReadStores, Tables } from '../../ports/stores.js';
import { EmbeddedCatalogue } from '../catalogue/catalogue.js';
import { LogReader } from '../event-log/log-reader.js';
import { LogStore } from '../event-log/log-store.js';
import { closeStores, openCheckpoint } from '../folder/checkpoint.js';
import { openFiles } from '../folder/files.js';
import { readCells } from '../state/cells.js';
import { RowCache } from '../state/row-cache.js';

/** The rows are at hand, so the live figures are read straight from them. */
export const liveOver = (read: Tables['read'], ranking: HotRanking): Live => ({
  counters: () => read(readCounters),
  streamTime: () => read((rows) => rows.get(totals, 0).streamTime),
  hot: (window, end, count) => read((rows) => ranking.top(rows, window, end, count)),
});

/** Reads the last checkpoint without owning it. `config` is given the settings that the tables were built with. */
export function openReader(config: Config): ReadStores {
  const stores = openCheckpoint(config.data);
  const files = openFiles(config.data);
  Object.assign(config, stores.position.settings);
  const read = async <Result>(compute: (rows: RowReader) => Result) =>
    compute(new RowCache(stores.state, 0, files.neighbours));

  return {
    tables: { read, cells: async (table, key, page) => readCells(stores.state, table.name, key, page) },
    live: liveOver(read, new HotRanking()),
    log: new LogReader(new LogStore(stores.log)),
    catalogue: new EmbeddedCatalogue(files.catalogue),
    close: () => files.close().finally(() => closeStores(stores)),
  };
}
