import { DISCOUNTED_EVENTS, HotRanking } from '../../jobs/hot-list/ranking.js';
import { panes } from '../../jobs/hot-list/tables.js';
import { paneKeys, windowEnd } from '../../jobs/hot-list/windows.js';
import { totals } from '../../jobs/log-import/tables.js';
import type { RowReader } from '../../jobs/rows/rows.js';
import { Tally } from '../../jobs/rows/tally.js';
import type { Config } from '../../schema/config/index.js';
import type { HotWindow } from '../../schema/config/jobs.js';
import { byScore, type Scored } from '../../schema/id.js';
import { ProductIndex } from './product-index/product-index.js';
import type { ListCatalogue, Sources } from './request.js';

/** Sources with no store behind them. The rows may go on changing; the products must not. */
export async function rowSources(rows: RowReader, config: Config, catalogue: ListCatalogue): Promise<Sources> {
  const index = new ProductIndex(catalogue);
  await index.ready();
  const summed = new Map<HotWindow, { events: number; list: Scored[] }>();

  function hotList(window: HotWindow): Scored[] {
    const { events, streamTime } = rows.get(totals, 0);
    if (streamTime === null) return [];
    if (summed.get(window)?.events !== events) {
      const sum = new Tally();
      for (const key of paneKeys(window, windowEnd(window, streamTime))) sum.addAll(rows.get(panes, key));
      summed.set(window, { events, list: sum.entries().sort(byScore) });
    }
    return summed.get(window)!.list;
  }

  return {
    config,
    catalogue,
    index,
    discounted: new HotRanking(DISCOUNTED_EVENTS),
    read: async (compute) => compute(rows),
    hot: async (window, count) => hotList(window).slice(0, count),
  };
}
