import { hashText } from '../../schema/id.js';
import { insertSorted, lowerBound } from '../rows/sorted.js';
import type { BriefEvent } from '../job.js';
import type { Changes } from './changes.js';
import { QUARTER_MS, TOTAL, type UserActivity } from './tables.js';

/** How many of a user's latest orders are always remembered. A further line of an older one may count as an order. */
const ORDERS_KEPT = 2000;

/** An order is a user's purchases with one `orderId`, or else at one instant. It counts at its earliest line. */
export function countOrder(changes: Changes, activity: UserActivity, { orderId, time }: BriefEvent): void {
  const [, orders, quarters] = activity;
  const order = orderId === undefined ? time : hashText(orderId);
  const quarter = Math.floor(time / QUARTER_MS);
  const add = (at: number, amount: number) => (changes.dayOf(at).totalsAt(at)[TOTAL.orders]! += amount);

  const place = lowerBound(orders, order);
  if (orders[place] !== order) {
    quarters.splice(insertSorted(orders, order), 0, quarter);
    add(quarter, 1);
    if (orders.length > 2 * ORDERS_KEPT) forgetOldOrders(activity);
  } else if (quarter < quarters[place]!) {
    add(quarters[place]!, -1);
    add((quarters[place] = quarter), 1);
  }
}

function forgetOldOrders(activity: UserActivity): void {
  const [, orders, quarters] = activity;
  const latest = [...orders.keys()].sort((a, b) => quarters[b]! - quarters[a]!).slice(0, ORDERS_KEPT);
  latest.sort((a, b) => a - b);
  activity[1] = latest.map((place) => orders[place]!);
  activity[2] = latest.map((place) => quarters[place]!);
}
