import type { Rows } from '../rows/rows.js';
import { ordersOf } from './count.js';
import { listOrders } from './listing.js';
import { orderExpiry, orderRows } from './tables.js';
import { dropOrderOf } from './user-orders.js';

const MOST_AT_ONCE = 5000;

/** Forgets the rows whose lines are all older than this. What they counted stays. */
export function forgetOrdersBefore(rows: Rows, oldestKept: number): void {
  for (const key of orderExpiry.takeUntil(rows, oldestKept - 1, MOST_AT_ONCE)) {
    const row = rows.get(orderRows, key);
    const newest = row.lines.reduce((most, { time }) => Math.max(most, time), 0);
    if (newest >= oldestKept) {
      orderExpiry.push(rows, key, newest);
      continue;
    }
    listOrders(rows, key, ordersOf(row), -1);
    for (const userId of new Set(row.lines.map((line) => line.userId))) dropOrderOf(rows, userId, key);
    rows.remove(orderRows, key);
  }
}
