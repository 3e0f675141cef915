import { HotRanking } from '../../jobs/hot-list/ranking.js';
import type { RowReader } from '../../jobs/rows/rows.js';
import type { Config } from '../../schema/config/index.js';
import type { ReadStores } from '../ports/stores.js';
import { EmbeddedCatalogue } from './catalogue.js';
import { readCells } from './cells.js';
import { finishPending } from './checkpoint.js';
import { cacheOver, closeFiles, openFiles, type StoreFiles } from './files.js';
import { openFile } from './folder.js';
import { liveOver } from './live.js';
import { LogReader } from './log-reader.js';
import { claimStore } from './ownership.js';
import { hasPending } from './pending-checkpoint.js';
import { readPosition } from './table-databases.js';

/** Reads the files without owning them. `config` is given the settings that the tables were built with. */
export async function openReader(config: Config): Promise<ReadStores> {
  const files = openFiles(config.data, openFile(config.data, 'inbox'));
  if (hasPending(files.folder)) await finishIfAbandoned(files);
  const position = readPosition(files.databases);
  const side = position?.side ?? 'rows-a';
  Object.assign(config, position?.settings);
  const read = async <Result>(compute: (rows: RowReader) => Result) => compute(cacheOver(files, side, config));

  return {
    tables: { read, cells: async (table, key, page) => readCells(files.databases[side], table.name, key, page) },
    live: liveOver(read, new HotRanking()),
    log: new LogReader(files.databases, async () => undefined),
    catalogue: new EmbeddedCatalogue(files.catalogue),
    close: () => closeFiles(files),
  };
}

async function finishIfAbandoned(files: StoreFiles): Promise<void> {
  const claim = await claimStore(files.folder, files.inbox, 'command');
  if (claim.owner) return void claim.socket.destroy();
  claim.server.on('connection', (socket) => socket.destroy());
  try {
    finishPending(files);
  } finally {
    claim.server.close();
  }
}
