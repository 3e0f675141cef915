import type { JobEvent } from '../job.js';
import type { Rows } from '../rows/rows.js';
import { keyOfEvent } from './state/article-keys.js';
import { coOccurrences, coPurchases, type CoOccurrences } from './state/co-occurrences.js';
import { nextProductNumber, productNumbers, renameProduct, type Head } from './state/numbering.js';
import { addRedirect, redirectIn, type Redirect } from './state/redirects.js';
import { countsAt, EVER, trendPageOf, trendPages, type TrendCounter } from './state/trends.js';
import { addSales } from './state/variant-sales.js';

/** Before the key of an article that only discounted events have named. For other users, it still has no events. */
const DISCOUNTED_MARK = '\u001e';

export interface Numbered {
  product: number;
  /** Whether the ranker has yet to read it from the catalogue. */
  isNewProduct: boolean;
}

/**
 * Numbers the article of each event. A name that was counted by itself, before it was known to belong to the article,
 * hands over its counts at its next event. It lives for one batch.
 */
export class ArticleNumbers {
  constructor(
    private readonly rows: Rows,
    private readonly head: Head,
    private readonly trends: TrendCounter,
  ) {}

  of(event: JobEvent, isDiscounted: boolean): Numbered {
    const { rows, head } = this;
    const key = keyOfEvent(event);
    const ownId = event.product?.id;
    let isNewProduct = key !== event.productId && this.#takeOver(event.productId, key, event);
    if (ownId !== undefined && ownId !== key) isNewProduct = this.#takeOver(ownId, key, event) || isNewProduct;
    const known = rows.get(productNumbers, key).number;
    if (known) return { product: known, isNewProduct };

    const heldKey = DISCOUNTED_MARK + key;
    const held = rows.get(productNumbers, heldKey).number;
    if (held && isDiscounted) return { product: held, isNewProduct: false };
    if (held) rows.remove(productNumbers, heldKey);
    const product = held || nextProductNumber(rows, head, key);
    rows.edit(productNumbers, isDiscounted ? heldKey : key).number = product;
    return { product, isNewProduct: true };
  }

  /** False if the name has no number of its own. An article that has none yet keeps the name's. */
  #takeOver(name: string, key: string, event: JobEvent): boolean {
    const { rows, head } = this;
    const from = rows.get(productNumbers, name).number;
    if (!from) return false;
    rows.remove(productNumbers, name);
    renameProduct(rows, head, from, key);
    addSales(rows, event, 0, rows.get(trendPages, trendPageOf(from))[countsAt(from) + EVER]!);
    const into = rows.get(productNumbers, key).number;
    if (into) this.#merge(from, into, event.time);
    else rows.edit(productNumbers, key).number = from;
    return true;
  }

  /** The rows of `from` stay, for the users whose sequences name it. */
  #merge(from: number, into: number, time: number): void {
    const { rows, head } = this;
    addRedirect(rows, head, from, into);
    const redirect = redirectIn(rows, head)!;
    this.trends.merge(from, into, time);
    for (const table of [coOccurrences, coPurchases]) {
      const source = rows.get(table, from);
      if (source.size || source.shoppers) mergeRow(source, rows.edit(table, into), into, redirect);
    }
  }
}

function mergeRow(source: CoOccurrences, row: CoOccurrences, own: number, redirect: Redirect): void {
  for (let i = 0; i < source.size; i++) {
    const partner = redirect(source.cells[i]!);
    if (partner !== own) row.addFrom(source, i, partner);
  }
  const shoppers = new Set(row.listShoppers());
  for (const user of source.listShoppers()) if (!shoppers.has(user)) row.addShopper(user);
}
