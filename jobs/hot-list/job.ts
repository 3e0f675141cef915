import { byScore } from '../../schema/id.js';
import type { Rows } from '../rows/rows.js';
import type { Tally } from '../rows/tally.js';
import type { BriefEvent, Job, JobEvent } from '../job.js';
import { countDiscounted } from './discounted.js';
import { leaderFloor, leaders, LEADERS, paneExpiry, paneKey, panes, paneSizes, productTotals } from './tables.js';

/** +1 for the product in the pane that holds the event's time, however late it comes, and in its all-time count. */
export const hotListJob: Job = {
  name: 'hot-list',
  partitionBy: 'product',

  onEvents(events, rows, config) {
    const { hotWindows, retainWindows } = config;
    countDiscounted(events, rows, config);
    const counted = events.filter(({ level }) => level);
    for (const slideMs of new Set(hotWindows.map((window) => window.slideMs))) countInPanes(counted, rows, slideMs);
    if (!retainWindows) return;
    const longestMs = Math.max(...hotWindows.map((window) => window.sizeMs));
    for (const key of paneExpiry.takeUntil(rows, events.at(-1)!.streamTime - retainWindows.ms - longestMs)) {
      rows.remove(panes, key);
      rows.remove(paneSizes, key);
    }
  },

  onEventsByKey: countAllTime,
};

function countInPanes(events: JobEvent[], rows: Rows, slideMs: number): void {
  let open: { start: number; pane: Tally; size: { events: number } } | undefined;
  for (const { productId, time } of events) {
    const start = time - (time % slideMs);
    if (open?.start !== start) {
      const key = paneKey(slideMs, start);
      open = { start, pane: rows.edit(panes, key), size: rows.edit(paneSizes, key) };
      if (open.size.events === 0) paneExpiry.push(rows, key, start);
    }
    open.pane.add(productId);
    open.size.events++;
  }
}

/** Counts only grow, so a product that falls out of the leaders is noticed when it passes the floor again. */
function countAllTime(events: readonly BriefEvent[], rows: Rows): void {
  const floor = rows.get(leaderFloor, 0).events;
  for (const { productId, level } of events) {
    if (!level) continue;
    const total = ++rows.edit(productTotals, productId).events;
    if (total >= floor) rows.edit(leaders, 0).set(productId, total);
  }
  if (rows.get(leaders, 0).size <= 2 * LEADERS) return;
  const row = rows.edit(leaders, 0);
  const last = row.entries().sort(byScore)[LEADERS - 1]!;
  row.keep((productId, total) => byScore([productId, total], last) <= 0);
  rows.edit(leaderFloor, 0).events = last[1];
}
