import { ExpiryQueue } from '../rows/expiry-queue.js';
import { jsonTable, scattered, summed, tallyTable } from '../rows/table.js';

/** `paneKey` → events per product in one slide of event time. A window is the sum of its panes. */
export const panes = tallyTable('hot_pane', summed);

/** `paneKey` → its number of events. It only grows, so it tells whether a pane has changed. */
export const paneSizes = jsonTable('hot_pane_size', () => ({ events: 0 }), {
  merge: (into, part) => void (into.events += part.events),
});

/** Every pane, queued at its start. */
export const paneExpiry = new ExpiryQueue('hot_pane_expiry');

export const paneKey = (slideMs: number, start: number): string => `${slideMs}:${start}`;

export const paneStart = (key: string): number => Number(key.slice(key.indexOf(':') + 1));

/** As `panes`, for discounted events alone. Only recent panes are kept. */
export const discountedPanes = tallyTable('hot_discounted_pane', summed);

/** The one row `0`: the key of each such pane → its number of events. */
export const discountedPaneSizes = tallyTable('hot_discounted_sizes', summed);

/** The one row `0`: the discounted events of all time, for the products that have most. */
export const discountedTotals = tallyTable('hot_discounted_totals', summed);

/** Product → its events of all time. */
export const productTotals = jsonTable('p_total', () => ({ events: 0 }), scattered);

/** The one row `0`: all-time events of the leading products. The first LEADERS of it are exact. */
export const leaders = tallyTable('hot_leaders', summed);
export const LEADERS = 1000;

/** The one row `0`: a product with fewer events than this is not among its partition's leaders. */
export const leaderFloor = jsonTable('hot_leader_floor', () => ({ events: 0 }), { merge: () => undefined });
