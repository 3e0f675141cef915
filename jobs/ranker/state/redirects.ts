import type { RowReader, Rows } from '../../rows/rows.js';
import { SLOW_ROW, type Head } from './numbering.js';
import { arrayTable } from './packing.js';

const PAGE_PRODUCTS = 1024;

/** A page of numbers → for each, the number that it was merged into, or 0. Other rows go on naming merged numbers. */
const redirectPages = arrayTable('r_redirects', () => new Int32Array(PAGE_PRODUCTS), SLOW_ROW);

/** The number that now stands for this one. */
export type Redirect = (product: number) => number;

export function addRedirect(rows: Rows, head: Head, from: number, to: number): void {
  rows.edit(redirectPages, Math.floor(from / PAGE_PRODUCTS))[from % PAGE_PRODUCTS] = to;
  head.lastMerged = Math.max(head.lastMerged ?? 0, from);
}

/** Undefined while no number has been merged. It holds for the rows as they are now. */
export function redirectIn(rows: RowReader, { lastMerged }: Head): Redirect | undefined {
  if (!lastMerged) return undefined;
  const pages: Int32Array[] = [];
  return function redirect(product): number {
    if (product > lastMerged || product < 0) return product;
    const page = Math.floor(product / PAGE_PRODUCTS);
    const to = (pages[page] ??= rows.get(redirectPages, page))[product % PAGE_PRODUCTS]!;
    return to ? redirect(to) : product;
  };
}
