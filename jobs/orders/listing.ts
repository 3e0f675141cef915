import { DAY_MS } from '../../schema/time.js';
import type { Rows } from '../rows/rows.js';
import type { CountedOrder } from './count.js';
import { FLAG_BITS, indexColumn, orderDays, orderIndex } from './tables.js';

/** Enters a row's orders in the index, or with `sign` -1 takes them out. One with only refunds is not listed. */
export function listOrders(rows: Rows, key: string, orders: CountedOrder[], sign: number): void {
  orders.forEach(({ time, flags }, place) => {
    if (time === undefined) return;
    const day = String(Math.floor(time / DAY_MS));
    const bits = flags.reduce((all, flag) => all | FLAG_BITS[flag], 1);
    rows.setCell(orderIndex, day, indexColumn(time, key, place), sign > 0 ? bits : 0);
    for (const kind of ['all', ...flags]) rows.edit(orderDays, kind).add(day, sign);
  });
}
