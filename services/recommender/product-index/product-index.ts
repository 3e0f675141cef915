import { setImmediate as nextTurn } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import type { RecommendationQuery } from '../../../schema/api/recommendations.js';
import { articleIdsAround } from '../../../schema/articles.js';
import type { Product } from '../../../schema/catalogue.js';
import { productTags, tagOf } from '../../../schema/tags.js';
import { BestFirst } from '../best-first.js';
import type { CatalogueView } from '../../ports/stores.js';
import type { Candidates, ContentIndex } from '../strategy.js';
import { EVERYTHING, priceBandKeys } from './features.js';
import { InvertedIndex } from './inverted-index.js';
import type { Posting } from './posting.js';

type Filters = Pick<RecommendationQuery, 'filter' | 'minPrice' | 'maxPrice'>;

/** How many products are indexed in one turn of the event loop. */
const SLICE = 500;
const NEIGHBOURS = 30;
const COMPARED_FOR_NEIGHBOURS = 400;
const MOST_BROWSED = 10_000;
const NOTHING: Candidates = { articleIds: [], scores: [] };

/**
 * The catalogue's articles by attribute, name and price. A few changes are in it by the next call. A whole catalogue is taken in
 * between requests, a slice at a time: calls see what there is so far, and `ready` waits for the rest.
 */
export class ProductIndex implements ContentIndex {
  readonly #articles: CatalogueView['articles'];
  readonly #index = new InvertedIndex();
  readonly #neighbours = new LRUCache<string, Candidates & { version: number; product: Product }>({ max: 20_000 });
  /** Products whose articles are to be indexed again. */
  #backlog: Product[];
  #working: Promise<void> | undefined;

  constructor({ products, articles }: Pick<CatalogueView, 'products' | 'articles'>) {
    this.#articles = articles;
    this.#backlog = [...products.values()].reverse();
    this.#work();
  }

  /** To be called after each change to the products. */
  follow(before: Product | undefined, after: Product | undefined): void {
    if (before && after && before.groupId !== after.groupId) this.#backlog.push(before);
    this.#backlog.push((after ?? before)!);
    this.#work();
  }

  async ready(): Promise<void> {
    if (this.#backlog.length > SLICE) await this.#working;
  }

  /** Drops the work in hand, so that the process can end. */
  stop(): void {
    this.#backlog = [];
  }

  neighbours(articleId: string): Candidates {
    const product = this.#articles.get(articleId)?.summary;
    if (!product) return NOTHING;
    const { version } = this.#current();
    let known = this.#neighbours.get(articleId);
    if (known?.version !== version || known.product !== product) {
      const { articleIds, scores } = this.compare(articleId, COMPARED_FOR_NEIGHBOURS);
      const places = new BestFirst({ articleIds, scores }).take(NEIGHBOURS);
      known = {
        articleIds: places.map((at) => articleIds[at]!),
        scores: places.map((at) => scores[at]!),
        version,
        product,
      };
      this.#neighbours.set(articleId, known);
    }
    return known;
  }

  /** About `budget` articles that share something with this one, with their cosines. Filters steer the search. */
  compare(articleId: string, budget: number, filters?: Filters): Candidates {
    const product = this.#articles.get(articleId)?.summary;
    return product ? this.#current().compare(product, budget, filters && this.#narrowest(filters)) : NOTHING;
  }

  sharedTag(articleId: string, otherId: string): string | undefined {
    const [own, other] = [articleId, otherId].map((id) => this.#articles.get(id)?.summary);
    if (!own || !other) return undefined;
    const others = new Set(productTags(other));
    const shared = this.#current().postings(productTags(own).filter((tag) => others.has(tag)));
    return shared.sort((a, b) => a.size - b.size)[0]?.feature;
  }

  withTag(tag: string, count: number): string[] {
    return [...idsIn(this.#current().postings([tag]), count)];
  }

  /** Articles that may pass the filters, in a fixed order. */
  browse(filters: Filters): Iterator<string> {
    return idsIn(this.#narrowest(filters) ?? this.#current().postings([EVERYTHING]), MOST_BROWSED);
  }

  /** The postings of the condition that the fewest products meet. */
  #narrowest({ filter, minPrice, maxPrice }: Filters): Posting[] | undefined {
    const conditions = [...new Set(filter.map((text) => text.split(':')[0]!))].map((name) =>
      filter.flatMap((text) => (text.startsWith(`${name}:`) ? tagOf(name, text.slice(name.length + 1)) : [])),
    );
    if (minPrice !== undefined || maxPrice !== undefined)
      conditions.push(priceBandKeys(minPrice ?? 0, maxPrice ?? Infinity));
    const sizeOf = (postings: Posting[]) => postings.reduce((sum, { size }) => sum + size, 0);
    return conditions.map((features) => this.#current().postings(features)).sort((a, b) => sizeOf(a) - sizeOf(b))[0];
  }

  #current(): InvertedIndex {
    if (this.#backlog.length <= SLICE) this.#takeSlice();
    return this.#index;
  }

  #takeSlice(): void {
    if (this.#backlog.length === 0) return;
    const changed = this.#backlog.splice(-SLICE).reverse();
    for (const id of new Set(changed.flatMap(articleIdsAround))) this.#index.set(id, this.#articles.get(id));
  }

  #work(): void {
    this.#working ??= (async () => {
      do {
        await nextTurn();
        this.#takeSlice();
      } while (this.#backlog.length);
      this.#working = undefined;
    })();
  }
}

function* idsIn(postings: Posting[], most: number): Generator<string> {
  for (const posting of postings) {
    for (const { id, isGone } of posting.entries()) {
      if (isGone) continue;
      if (most-- === 0) return;
      yield id;
    }
  }
}
