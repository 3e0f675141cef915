import { hashText, type Scored } from '../../schema/id.js';
import type { RowReader, Rows } from '../rows/rows.js';
import type { JobEvent } from '../job.js';
import { coPurchases, UNIT } from './state/co-occurrences.js';
import { heads, productKeyOf, productNumbers } from './state/numbering.js';
import type { UserSequence } from './state/user-sequence.js';

/** In a larger order, a line is paired only with this many lines before it. */
const PAIRED_LINES = 24;

/** Purchases are together when they share an `orderId`, or else a user and an instant. */
export function notePurchase(
  rows: Rows,
  { purchases }: UserSequence,
  product: number,
  { orderId, time }: JobEvent,
): void {
  const order = hashText(orderId ?? '', orderId === undefined ? time : 0) % 2 ** 30;
  for (let at = 0; at < purchases.length; at += 2) if (purchases[at] === product && purchases[at + 1] === order) return;
  for (let at = 0; at < purchases.length; at += 2) {
    if (purchases[at + 1] !== order) continue;
    countPair(rows, product, purchases[at]!);
    countPair(rows, purchases[at]!, product);
  }
  if (purchases.push(product, order | 0) > 2 * PAIRED_LINES) purchases.splice(0, 2);
}

function countPair(rows: Rows, from: number, to: number): void {
  const row = rows.edit(coPurchases, from);
  row.add(row.open(to), 1);
}

/** The keys of the articles most often bought with this one, in no order, each with the orders that held both. */
export function boughtWith(rows: RowReader, key: string): Scored[] {
  const head = rows.get(heads, 0);
  const { number } = rows.get(productNumbers, key);
  if (!number) return [];
  const { cells, room, size } = rows.get(coPurchases, number);
  const found: Scored[] = [];
  for (let i = 0; i < size; i++) {
    const other = productKeyOf(rows, head, cells[i]!);
    if (other) found.push([other, cells[room + i]! / UNIT]);
  }
  return found;
}
