import { compareIds } from '../../schema/id.js';
import type { ResultChanges } from './changes.js';
import type { Entry } from './tables.js';

const KIND_ORDER = { c: 0, b: 1, r: 2 };

/** At one instant, clicks come before purchases and purchases before refunds. Of two clicks, the greater spot is last. */
const inOrder = (a: Entry, b: Entry) =>
  a[0] - b[0] || KIND_ORDER[a[2]] - KIND_ORDER[b[2]] || compareIds(String(a[3]), String(b[3]));

/**
 * Adds, or with `sign` -1 takes back, the credit for one person's entries. A purchase goes to the last click on its
 * product within `windowMs` before it. A refund follows the last purchase of its product. Each counts on its own day.
 */
export function credit(entries: Entry[], sign: number, windowMs: number, changes: ResultChanges): void {
  if (!entries.some((entry) => entry[2] === 'c')) return;
  const lastClicks = new Map<string, { time: number; spot: string }>();
  const credited = new Map<string, string | undefined>();
  for (const [time, productId, kind, detail] of entries.toSorted(inOrder)) {
    if (kind === 'c') {
      lastClicks.set(productId, { time, spot: detail });
      continue;
    }
    if (kind === 'b') {
      const click = lastClicks.get(productId);
      credited.set(productId, click && time - click.time <= windowMs ? click.spot : undefined);
    }
    const spot = credited.get(productId);
    if (spot === undefined) continue;
    if (kind === 'b') changes.add(time, spot, 'purchases', sign);
    changes.add(time, spot, 'revenue', sign * detail);
  }
}
