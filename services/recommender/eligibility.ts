import type { RowReader } from '../../jobs/rows/rows.js';
import { BOUGHT, DISLIKED, userHistory, userMarks } from '../../jobs/user-history/tables.js';
import { filterTest } from '../../schema/api/filters.js';
import type { Product } from '../../schema/catalogue.js';
import type { ListRequest, Sources } from './request.js';
import { RULES, rulesInForce, type RulesInForce } from './shop-rules.js';
import { Shown } from './shown.js';

/** Which products one request may be offered, whatever its strategy. */
export class Eligibility {
  readonly rules: RulesInForce;
  readonly shown: Shown;
  readonly #request: ListRequest;
  readonly #catalogue: Sources['catalogue'];
  readonly #offersUnknown: boolean;
  readonly #excluded: Set<string> | undefined;
  readonly #passesFilters: ReturnType<typeof filterTest> | undefined;

  constructor(request: ListRequest, { catalogue, config }: Sources) {
    const { productId, exclude, filter } = request;
    this.rules = rulesInForce(catalogue.documents(RULES), request.placement, request.now);
    this.shown = new Shown(request.cursor);
    this.#request = request;
    this.#catalogue = catalogue;
    this.#offersUnknown = !config.catalogueOnly || catalogue.products.size === 0;
    this.#excluded = productId.length || exclude.length ? new Set([...productId, ...exclude]) : undefined;
    this.#passesFilters = filter.length ? filterTest(filter) : undefined;
  }

  allows(productId: string, rows: RowReader): boolean {
    const product = this.#catalogue.products.get(productId);
    return (
      (product ? product.available : this.#offersUnknown && !this.#catalogue.deleted.has(productId)) &&
      !this.#excluded?.has(productId) &&
      (this.#passesFilters?.(product) ?? true) &&
      this.#isInPriceRange(product) &&
      this.rules.hidden.of(productId, product).length === 0 &&
      !this.shown.has(productId, product) &&
      !this.#isHiddenFromUser(productId, rows)
    );
  }

  #isInPriceRange(product: Product | undefined): boolean {
    const { minPrice, maxPrice } = this.#request;
    if (minPrice === undefined && maxPrice === undefined) return true;
    const price = product?.price;
    return price !== undefined && price >= (minPrice ?? 0) && price <= (maxPrice ?? Infinity);
  }

  #isHiddenFromUser(productId: string, rows: RowReader): boolean {
    const { userIds, hide } = this.#request;
    const hidingMarks = hide === 'none' ? DISLIKED : DISLIKED | BOUGHT;
    for (const userId of userIds) {
      if (hide === 'seen' && rows.count(userHistory, userId, productId)) return true;
      if (rows.count(userMarks, userId, productId) & hidingMarks) return true;
    }
    return false;
  }
}
