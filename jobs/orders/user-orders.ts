import type { RowReader, Rows } from '../rows/rows.js';
import { ERASED } from './reports.js';
import { orderRows, userOrders, userPageKey } from './tables.js';

const PAGE_KEYS = 256;

export function noteOrderOf(rows: Rows, userId: string, key: string): void {
  const head = rows.edit(userOrders, userPageKey(userId, 0));
  if (head.keys.push(key) < PAGE_KEYS) return;
  rows.edit(userOrders, userPageKey(userId, ++head.fullPages)).keys = head.keys.splice(0);
}

function pagesOf(rows: RowReader, userId: string): string[] {
  const { fullPages } = rows.get(userOrders, userPageKey(userId, 0));
  return Array.from({ length: fullPages + 1 }, (_, page) => userPageKey(userId, page));
}

export function dropOrderOf(rows: Rows, userId: string, key: string): void {
  const page = pagesOf(rows, userId).find((one) => rows.get(userOrders, one).keys.includes(key));
  if (page === undefined) return;
  const row = rows.edit(userOrders, page);
  row.keys = row.keys.filter((other) => other !== key);
  if (row.keys.length + row.fullPages === 0) rows.remove(userOrders, page);
}

/** The keys of the rows that name this user. */
export const orderKeysOf = (rows: RowReader, userId: string): string[] =>
  pagesOf(rows, userId).flatMap((page) => rows.get(userOrders, page).keys);

/** The orders stay, each under a name that only keeps it apart from other customers' of the same number. */
export function anonymize(rows: Rows, userId: string): void {
  const keys = orderKeysOf(rows, userId);
  for (const key of keys) {
    const { lines } = rows.edit(orderRows, key);
    const name = ERASED + new Set(lines.map((line) => line.userId).filter((id) => id.startsWith(ERASED))).size;
    lines.forEach((line, i) => line.userId === userId && (lines[i] = { ...line, userId: name }));
  }
  if (keys.length) for (const page of pagesOf(rows, userId)) rows.remove(userOrders, page);
}
