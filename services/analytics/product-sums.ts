import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  dayIn,
  LOOK,
  pageOf,
  productDays,
  productPageKey,
  productsOfPage,
  SOLD,
} from '../../jobs/product-report/tables.js';
import type { DayRange } from '../../jobs/rows/periods.js';
import { addSums, isZero, type Sums } from '../../jobs/rows/sums.js';
import { DAY_MS } from '../../schema/time.js';
import type { Tables } from '../ports/stores.js';

const PRODUCTS_AT_ONCE = 500;

/** What one id did within a range, while it stood for one article. The sums have the places of LOOK and SOLD. */
export interface ProductSums {
  productId: string;
  articleId: string;
  variantId: string;
  looks: Sums;
  sold: Sums;
}

function sumDays(records: number[], width: number, from: number, to: number): Sums {
  const sums: Sums = [];
  for (let at = 0; at < records.length; at += width) {
    if (records[at]! >= from && records[at]! < to) addSums(sums, records.slice(at, at + width));
  }
  return sums.fill(0, 0, 1);
}

/** It reads a row for each product and page of days. An id may come several times. */
export async function* productSums(tables: Tables, { from, to }: DayRange): AsyncGenerator<ProductSums[]> {
  for (let page = pageOf(from); page <= pageOf(Math.min(to - 1, Date.now() + DAY_MS)); page++) {
    const [first, end] = [dayIn(page, from), dayIn(page, to)];
    let cursor: string | undefined;
    do {
      const { items, next } = await tables.cells(productsOfPage, String(page), { limit: PRODUCTS_AT_ONCE, cursor });
      const found = await tables.read((rows) =>
        items.flatMap(([productId]) =>
          rows.get(productDays, productPageKey(page, productId)).map(([articleId, variantId, looks, sold]) => ({
            productId,
            articleId: articleId ?? productId,
            variantId: variantId ?? productId,
            looks: sumDays(looks, LOOK.width, first, end),
            sold: sumDays(sold, SOLD.width, first, end),
          })),
        ),
      );
      yield found.filter(({ looks, sold }) => !isZero(looks) || !isZero(sold));
      await nextTurn();
      cursor = next;
    } while (cursor);
  }
}
