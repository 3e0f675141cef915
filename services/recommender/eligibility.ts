import type { RowReader } from '../../jobs/rows/rows.js';
import { filterTest } from '../../schema/api/filters.js';
import type { Article } from '../../schema/articles.js';
import type { Product } from '../../schema/catalogue.js';
import type { ListCatalogue, ListRequest, Sources } from './request.js';
import { rulesInForce, type RulesInForce } from './shop-rules.js';
import { Shopper } from './shopper.js';
import { Shown } from './shown.js';
import { VariantOrder } from './variant-order.js';

/** A product by which an article may be shown. `product` is undefined for an id that the catalogue lacks. */
export interface Offer {
  articleId: string;
  productId: string;
  product: Product | undefined;
}

/** Which articles one request may be offered, and by which variants, whatever its strategy. */
export class Eligibility {
  readonly rules: RulesInForce;
  readonly shown: Shown;
  readonly shopper: Shopper;
  readonly #variantOrder: VariantOrder;
  readonly #request: ListRequest;
  readonly #catalogue: ListCatalogue;
  readonly #offersUnknown: boolean;
  readonly #excluded: Set<string> | undefined;
  readonly #passesFilters: ReturnType<typeof filterTest> | undefined;

  constructor(request: ListRequest, sources: Sources) {
    const { catalogue, config } = sources;
    const { productId, exclude, filter } = request;
    this.rules = rulesInForce(catalogue, request.placement, request.now);
    this.shown = new Shown(request.cursor);
    this.shopper = new Shopper(request, catalogue.articles);
    this.#variantOrder = new VariantOrder(request, sources);
    this.#request = request;
    this.#catalogue = catalogue;
    this.#offersUnknown = !config.catalogueOnly || catalogue.products.size === 0;
    const excluded = [...productId, ...exclude].map((name) => catalogue.articles.idOf(name));
    this.#excluded = excluded.length ? new Set(excluded) : undefined;
    this.#passesFilters = filter.length ? filterTest(filter) : undefined;
  }

  allows(articleId: string, rows: RowReader): boolean {
    const article = this.#catalogue.articles.get(articleId);
    return (
      !this.#excluded?.has(articleId) &&
      this.#canShow(articleId, article) &&
      !this.shown.has(articleId, article) &&
      !this.shopper.hides(articleId, article, rows)
    );
  }

  /** The variants that are available and pass the filters and the shop's rules. */
  variantsOf(articleId: string): Product[] {
    return this.#catalogue.articles.get(articleId)?.variants.filter((one) => this.#passes(one.id, one)) ?? [];
  }

  /** For an article that is allowed. Variants that a rule favours come first, and then those that suit the shopper. */
  offersOf(articleId: string, rows: RowReader): Offer[] {
    const article = this.#catalogue.articles.get(articleId);
    if (!article?.isGroup) return [{ articleId, productId: articleId, product: article?.summary }];
    let variants = this.variantsOf(articleId);
    if (variants.length > 1) variants = this.#variantOrder.sort(articleId, variants, rows);
    const { rules } = this;
    if (rules.boosts.size) variants.sort((a, b) => rules.boostOf(b.id, b) - rules.boostOf(a.id, a));
    return variants.map((product) => ({ articleId, productId: product.id, product }));
  }

  /** That of the variant which the article would be shown by. */
  boostOf(articleId: string): number {
    const { rules } = this;
    const article = this.#catalogue.articles.get(articleId);
    if (!article?.isGroup) return rules.boostOf(articleId, article?.summary);
    const shown = this.variantsOf(articleId).filter((one) => rules.burials.of(one.id, one).length === 0);
    return shown.length ? shown.reduce((most, one) => Math.max(most, rules.boostOf(one.id, one)), 0) : 1;
  }

  #canShow(articleId: string, article: Article | undefined): boolean {
    if (article) return article.variants.some((product) => this.#passes(product.id, product));
    return this.#offersUnknown && !this.#catalogue.deleted.has(articleId) && this.#passes(articleId, undefined);
  }

  #passes(productId: string, product: Product | undefined): boolean {
    return (
      (product?.available ?? true) &&
      (this.#passesFilters?.(product) ?? true) &&
      this.#isInPriceRange(product) &&
      this.rules.hidden.of(productId, product).length === 0
    );
  }

  #isInPriceRange(product: Product | undefined): boolean {
    const { minPrice, maxPrice } = this.#request;
    if (minPrice === undefined && maxPrice === undefined) return true;
    const price = product?.price;
    return price !== undefined && price >= (minPrice ?? 0) && price <= (maxPrice ?? Infinity);
  }
}
