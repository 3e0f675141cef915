import type { Config } from '../../schema/config/index.js';
import { byScore } from '../../schema/id.js';
import { VIA_DISCOUNTED } from '../../schema/via.js';
import type { JobEvent } from '../job.js';
import type { Rows } from '../rows/rows.js';
import { discountedPanes, discountedPaneSizes, discountedTotals, LEADERS, paneKey, paneStart } from './tables.js';

/** Counts discounted events a second time, so that lists can take them off the plain counts. */
export function countDiscounted(events: readonly JobEvent[], rows: Rows, { hotWindows }: Config): void {
  // Lists use only the current windows.
  const oldest = events.at(-1)!.streamTime - 2 * Math.max(...hotWindows.map(({ sizeMs }) => sizeMs));
  const slidesMs = new Set(hotWindows.map(({ slideMs }) => slideMs));
  for (const { productId, level, time, via } of events) {
    if (via !== VIA_DISCOUNTED || !level) continue;
    countAllTime(rows, productId);
    for (const slideMs of slidesMs) {
      const key = paneKey(slideMs, time - (time % slideMs));
      rows.edit(discountedPanes, key).add(productId);
      rows.edit(discountedPaneSizes, 0).add(key);
    }
  }
  const expired = rows.get(discountedPaneSizes, 0).keys.filter((key) => paneStart(key) < oldest);
  if (expired.length) rows.edit(discountedPaneSizes, 0).keep((key) => paneStart(key) >= oldest);
  for (const key of expired) rows.remove(discountedPanes, key);
}

/** A full row keeps its larger half, which is what could move the leaders. */
function countAllTime(rows: Rows, productId: string): void {
  const totals = rows.edit(discountedTotals, 0);
  totals.add(productId);
  if (totals.size <= 4 * LEADERS) return;
  const last = totals.entries().sort(byScore)[2 * LEADERS - 1]!;
  totals.keep((id, events) => byScore([id, events], last) <= 0);
}
