import type { HotRanking } from '../../jobs/hot-list/ranking.js';
import { readCounters } from '../../jobs/log-import/counters.js';
import { totals } from '../../jobs/log-import/tables.js';
import type { Live, Tables } from '../ports/stores.js';

/** The rows are at hand, so the live figures are read straight from them. */
export const liveOver = (read: Tables['read'], ranking: HotRanking): Live => ({
  counters: () => read(readCounters),
  streamTime: () => read((rows) => rows.get(totals, 0).streamTime),
  hot: (window, end, count) => read((rows) => ranking.top(rows, window, end, count)),
});
