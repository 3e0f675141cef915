import { splitVia } from '../../../schema/via.js';
import type { JobEvent } from '../../job.js';
import type { Rows } from '../../rows/rows.js';
import { mapTable } from '../../rows/table.js';

export type Sales = [units: number, events: number];

/** A group's id → for each variant, the units sold less those refunded, and its events. */
export const variantSales = mapTable<Sales>('r_variant_sales');

/** Only an event that names one variant of a group counts. */
export function addSales(rows: Rows, { productId, product }: JobEvent, units: number, events: number): void {
  if (product?.groupId === undefined || product.isGroup) return;
  const row = rows.edit(variantSales, product.groupId);
  const variant = product.id ?? productId;
  const sales = row.get(variant) ?? [0, 0];
  row.set(variant, [sales[0] + units, sales[1] + events]);
}

/** A browser's word counts for one unit, and for no refund. */
export function countSale(rows: Rows, event: JobEvent, eventWeight: number): void {
  const { action, level, quantity = 1, product } = event;
  if (product?.groupId === undefined) return;
  if (action !== 'buy' && action !== 'refund') return level ? addSales(rows, event, 0, eventWeight) : undefined;
  const isClaim = splitVia(event).way === 'browser';
  if (action === 'buy') addSales(rows, event, isClaim ? eventWeight : quantity, eventWeight);
  else if (!isClaim) addSales(rows, event, -Math.abs(quantity), 0);
}
