import type { Question } from '../../../../jobs/ranker/signals/question.js';
import { heads, productIdOf, productNumbers, userNumbers, type Head } from '../../../../jobs/ranker/state/numbering.js';
import { mergeTrails, minuteOf, trails, type Trail } from '../../../../jobs/ranker/state/trail.js';
import { traitsOf } from '../../../../jobs/ranker/state/traits.js';
import type { RowReader } from '../../../../jobs/rows/rows.js';
import { productFacts } from '../../../../jobs/runner/job.js';
import type { Product } from '../../../../schema/catalogue.js';
import { userTags } from '../../../../schema/tags.js';
import type { Ask } from '../../strategy.js';

/** Of the latest products, how many have their look-alikes in the catalogue considered, and how many each. */
const SEEDS = 2;
const LOOKALIKES = 12;

const traitsByProduct = new WeakMap<Product, Uint16Array>();

/** A request in the ranker's terms. The page or cart being looked at stands as the user's latest step. */
export class Situation implements Question {
  readonly head: Head;
  readonly users: number[];
  readonly trail: Trail;
  readonly audience: string[];
  readonly described = new Map<number, Uint16Array>();
  /** Products like the user's latest. This is the way in for one that has no events. */
  readonly lookalikes: number[];
  /** The ids of the products without events: the first goes by -1. */
  readonly #unnumbered: string[] = [];

  constructor(
    readonly ask: Ask,
    readonly rows: RowReader,
  ) {
    this.head = rows.get(heads, 0);
    this.audience = ask.user ? userTags(ask.user) : [];
    this.users = ask.userIds.map((userId) => rows.get(userNumbers, userId).number).filter(Boolean);
    this.trail = this.#trailWithPage();
    this.lookalikes = this.#findLookalikes();
  }

  /** Empty while the row that holds it is still to be fetched. */
  idOf(product: number): string {
    return (product < 0 ? this.#unnumbered[-product - 1] : productIdOf(this.rows, this.head, product)) ?? '';
  }

  #numberOf(productId: string): number {
    const number =
      this.rows.get(productNumbers, productId).number ||
      -(this.#unnumbered.indexOf(productId) + 1 || this.#unnumbered.push(productId));
    const product = this.ask.products.get(productId);
    if (product) {
      if (!traitsByProduct.has(product)) traitsByProduct.set(product, traitsOf(productFacts(product, this.ask.config)));
      this.described.set(number, traitsByProduct.get(product)!);
    }
    return number;
  }

  #trailWithPage(): Trail {
    const own = this.users.map((user) => this.rows.get(trails, user));
    const page = this.ask.productIds.map((productId) => this.#numberOf(productId));
    const isLatestStep = page.length === 0 || (page.length === 1 && own[0]?.length && own[0].product(0) === page[0]);
    if (own.length === 1 && isLatestStep) return own[0]!;
    const trail = mergeTrails(own);
    if (page.length) trail.steps++;
    for (const product of page) trail.touch(product, trail.placeOf(product), minuteOf(this.head.now), 1);
    return trail;
  }

  #findLookalikes(): number[] {
    const { ask, trail } = this;
    const found = new Set<number>();
    for (let place = 0; place < Math.min(SEEDS, trail.length); place++) {
      const { productIds } = ask.likeness.neighbours(this.idOf(trail.product(place)));
      for (let i = 0; i < productIds.length; i++) {
        const isNew = !this.rows.get(productNumbers, productIds[i]!).number;
        if (i < LOOKALIKES || isNew) found.add(this.#numberOf(productIds[i]!));
      }
    }
    return [...found].filter((product) => product > 0 || (this.described.has(product) && trail.placeOf(product) < 0));
  }
}
