import { compareIds } from '../../schema/id.js';
import type { ResultChanges } from './changes.js';
import type { Entry, Trade } from './tables.js';

const KIND_ORDER = { c: 0, b: 1, r: 2 };

/** At one instant, clicks come before purchases and purchases before refunds. Of two clicks, the greater spot is last. */
export const inOrder = (a: Entry, b: Entry): number =>
  a[0] - b[0] || KIND_ORDER[a[2]] - KIND_ORDER[b[2]] || compareIds(a.slice(3).join(), b.slice(3).join());

/** For each refund, the purchase that it follows: one of its article in its own order, or else the last before it. */
export function purchasesRefunded(entries: Entry[]): Map<Entry, Trade> {
  const refunded = new Map<Entry, Trade>();
  if (!entries.some((entry) => entry[2] === 'r')) return refunded;
  const trades = entries.filter((entry): entry is Trade => entry[2] !== 'c').sort(inOrder);
  const inOwnOrder = ([, articleId, , , , order]: Trade) => `${order}:${articleId}`;
  const ofOrder = new Map(trades.filter((one) => one[2] === 'b' && one[5]).map((one) => [inOwnOrder(one), one]));
  const last = new Map<string, Trade>();
  for (const trade of trades) {
    const purchase = ofOrder.get(inOwnOrder(trade)) ?? last.get(trade[1]);
    if (trade[2] === 'b') last.set(trade[1], trade);
    else if (purchase) refunded.set(trade, purchase);
  }
  return refunded;
}

/** The spot of each purchase that has one: that of the last click on its article within `windowMs` before it. */
export function creditedSpots(entries: Entry[], windowMs: number): Map<Trade, string> {
  const spots = new Map<Trade, string>();
  if (!entries.some((entry) => entry[2] === 'c')) return spots;
  const lastClicks = new Map<string, { time: number; spot: string }>();
  for (const entry of entries.toSorted(inOrder)) {
    const [time, articleId] = entry;
    const click = lastClicks.get(articleId);
    if (entry[2] === 'c') lastClicks.set(articleId, { time, spot: entry[3] });
    else if (entry[2] === 'b' && click && time - click.time <= windowMs) spots.set(entry, click.spot);
  }
  return spots;
}

/** Adds, or with `sign` -1 takes back, the credit for one person's entries. Each counts on its own day. */
export function credit(entries: Entry[], sign: number, windowMs: number, changes: ResultChanges): void {
  const spots = creditedSpots(entries, windowMs);
  if (spots.size === 0) return;
  for (const [[time, , , revenue], spot] of spots) {
    changes.add(time, spot, 'purchases', sign);
    changes.addRevenue(time, spot, revenue, sign);
  }
  for (const [refund, purchase] of purchasesRefunded(entries)) {
    if (spots.has(purchase)) changes.addRevenue(refund[0], spots.get(purchase)!, refund[3] as number, sign);
  }
}
