import type { Query } from '../../../jobs/ranker/retrieval/query.js';
import type { ProductLookup } from '../../../jobs/ranker/signals/signal.js';
import { heads, productKeyOf, productNumbers, userNumbers, type Head } from '../../../jobs/ranker/state/numbering.js';
import {
  mergeSequences,
  minuteOf,
  userSequences,
  type UserSequence,
} from '../../../jobs/ranker/state/user-sequence.js';
import { itemFeaturesOf } from '../../../jobs/ranker/state/item-features.js';
import { countsAt, EVER, trendPageOf, trendPages } from '../../../jobs/ranker/state/trends.js';
import type { RowReader } from '../../../jobs/rows/rows.js';
import { productEnrichment } from '../../../jobs/job.js';
import type { Product } from '../../../schema/catalogue.js';
import { productTags, userTags } from '../../../schema/tags.js';
import type { StrategyRequest } from '../strategy.js';
import { articleOfKey, earlierKeysOf, keyOf } from './ranker-keys.js';

/** Of the latest products, how many have their look-alikes in the catalogue considered, and how many each. */
const SEEDS = 2;
const LOOKALIKES = 12;

const featuresByProduct = new WeakMap<Product, Uint16Array>();

/** A request in the ranker's terms. The page or cart being looked at stands as the user's latest step. */
export class RequestQuery implements Query, ProductLookup {
  readonly head: Head;
  readonly users: number[];
  readonly sequence: UserSequence;
  readonly audience: string[];
  readonly itemFeatures = new Map<number, Uint16Array>();
  /** Products like the user's latest. This is the way in for one that has no events. */
  readonly lookalikes: number[];
  /** The ids of the products without events: the first goes by -1. */
  readonly #unnumbered: string[] = [];

  constructor(
    readonly request: StrategyRequest,
    readonly rows: RowReader,
  ) {
    this.head = rows.get(heads, 0);
    this.audience = request.user ? userTags(request.user) : [];
    this.users = request.userIds.map((userId) => rows.get(userNumbers, userId).number).filter(Boolean);
    this.sequence = this.#sequenceWithPage();
    this.lookalikes = this.#findLookalikes();
  }

  /** The article's id. Empty while the row that holds it is still to be fetched, and for a group that is gone. */
  idOf(product: number): string {
    if (product < 0) return this.#unnumbered[-product - 1] ?? '';
    return articleOfKey(productKeyOf(this.rows, this.head, product) ?? '', this.request.catalogue);
  }

  tagsOf(product: number): string[] {
    const known = this.request.catalogue.articles.get(this.idOf(product))?.summary;
    return known ? productTags(known) : [];
  }

  /** 0 for an article with no events. One whose variants were counted apart goes by the one that has most. */
  #storedNumber(articleId: string): number {
    const { rows, request } = this;
    const { number } = rows.get(productNumbers, keyOf(articleId, request.catalogue));
    if (number) return number;
    const earlier = earlierKeysOf(articleId, request.catalogue).map((key) => rows.get(productNumbers, key).number);
    const eventsOf = (product: number) => rows.get(trendPages, trendPageOf(product))[countsAt(product) + EVER]!;
    return earlier.filter(Boolean).sort((a, b) => eventsOf(b) - eventsOf(a))[0] ?? 0;
  }

  #numberOf(articleId: string, stored = this.#storedNumber(articleId)): number {
    const number = stored || -(this.#unnumbered.indexOf(articleId) + 1 || this.#unnumbered.push(articleId));
    const product = this.request.catalogue.articles.get(articleId)?.summary;
    if (product) {
      if (!featuresByProduct.has(product))
        featuresByProduct.set(product, itemFeaturesOf(productEnrichment(product, this.request.config)));
      this.itemFeatures.set(number, featuresByProduct.get(product)!);
    }
    return number;
  }

  #sequenceWithPage(): UserSequence {
    const own = this.users.map((user) => this.rows.get(userSequences, user));
    const page = this.request.articleIds.map((articleId) => this.#numberOf(articleId));
    const isLatestStep = page.length === 0 || (page.length === 1 && own[0]?.length && own[0].product(0) === page[0]);
    if (own.length === 1 && isLatestStep) return own[0]!;
    const sequence = mergeSequences(own);
    if (page.length) sequence.steps++;
    for (const product of page) sequence.touch(product, sequence.placeOf(product), minuteOf(this.head.now), 1);
    return sequence;
  }

  #findLookalikes(): number[] {
    const { request, sequence } = this;
    const found = new Set<number>();
    for (let place = 0; place < Math.min(SEEDS, sequence.length); place++) {
      const { articleIds } = request.contentIndex.neighbours(this.idOf(sequence.product(place)));
      for (let i = 0; i < articleIds.length; i++) {
        const stored = this.#storedNumber(articleIds[i]!);
        if (i < LOOKALIKES || !stored) found.add(this.#numberOf(articleIds[i]!, stored));
      }
    }
    return [...found].filter(
      (product) => product > 0 || (this.itemFeatures.has(product) && sequence.placeOf(product) < 0),
    );
  }
}
