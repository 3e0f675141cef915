import type { Query } from '../../../jobs/ranker/retrieval/query.js';
import type { ProductLookup } from '../../../jobs/ranker/signals/signal.js';
import { heads, productIdOf, productNumbers, userNumbers, type Head } from '../../../jobs/ranker/state/numbering.js';
import {
  mergeSequences,
  minuteOf,
  userSequences,
  type UserSequence,
} from '../../../jobs/ranker/state/user-sequence.js';
import { itemFeaturesOf } from '../../../jobs/ranker/state/item-features.js';
import type { RowReader } from '../../../jobs/rows/rows.js';
import { productEnrichment } from '../../../jobs/job.js';
import type { Product } from '../../../schema/catalogue.js';
import { productTags, userTags } from '../../../schema/tags.js';
import type { StrategyRequest } from '../strategy.js';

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

  /** Empty while the row that holds it is still to be fetched. */
  idOf(product: number): string {
    return (product < 0 ? this.#unnumbered[-product - 1] : productIdOf(this.rows, this.head, product)) ?? '';
  }

  tagsOf(product: number): string[] {
    const known = this.request.products.get(this.idOf(product));
    return known ? productTags(known) : [];
  }

  #numberOf(productId: string): number {
    const number =
      this.rows.get(productNumbers, productId).number ||
      -(this.#unnumbered.indexOf(productId) + 1 || this.#unnumbered.push(productId));
    const product = this.request.products.get(productId);
    if (product) {
      if (!featuresByProduct.has(product))
        featuresByProduct.set(product, itemFeaturesOf(productEnrichment(product, this.request.config)));
      this.itemFeatures.set(number, featuresByProduct.get(product)!);
    }
    return number;
  }

  #sequenceWithPage(): UserSequence {
    const own = this.users.map((user) => this.rows.get(userSequences, user));
    const page = this.request.productIds.map((productId) => this.#numberOf(productId));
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
      const { productIds } = request.contentIndex.neighbours(this.idOf(sequence.product(place)));
      for (let i = 0; i < productIds.length; i++) {
        const isNew = !this.rows.get(productNumbers, productIds[i]!).number;
        if (i < LOOKALIKES || isNew) found.add(this.#numberOf(productIds[i]!));
      }
    }
    return [...found].filter(
      (product) => product > 0 || (this.itemFeatures.has(product) && sequence.placeOf(product) < 0),
    );
  }
}
