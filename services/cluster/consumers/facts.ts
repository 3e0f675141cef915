import type { Facts } from '../../../jobs/log-import/job.js';
import { productFacts, userFacts, type ProductFacts, type UserFacts } from '../../../jobs/runner/job.js';
import type { Product } from '../../../schema/catalogue.js';
import type { Config } from '../../../schema/config/index.js';
import type { ShopEvent } from '../../../schema/event.js';
import type { Catalogue } from '../../ports/stores.js';

const NO_FACTS: Facts = { product: () => undefined, user: () => undefined };

/** Asks the catalogue about a batch's ids together. Equal facts are one object, so that a block holds them once. */
export class FactFinder {
  readonly #products = new WeakMap<Product, ProductFacts>();
  readonly #userKinds = new Map<string, UserFacts>();

  constructor(
    private readonly catalogue: Pick<Catalogue, 'view' | 'getUsers'>,
    private readonly config: Config,
  ) {}

  async about(events: readonly ShopEvent[]): Promise<Facts> {
    if (events.length === 0) return NO_FACTS;
    const userIds = [...new Set(events.map(({ userId }) => userId))];
    const [{ products }, users] = await Promise.all([this.catalogue.view(), this.catalogue.getUsers(userIds)]);
    const kinds = new Map([...users].map(([id, user]) => [id, this.#kindOf(userFacts(user))]));
    return { product: (id) => this.#factsOf(products.get(id)), user: (id) => kinds.get(id) };
  }

  #factsOf(product: Product | undefined): ProductFacts | undefined {
    if (!product) return undefined;
    let facts = this.#products.get(product);
    if (!facts) this.#products.set(product, (facts = productFacts(product, this.config)));
    return facts;
  }

  #kindOf(facts: UserFacts): UserFacts {
    const kind = facts.tags.join();
    if (!this.#userKinds.has(kind)) this.#userKinds.set(kind, facts);
    return this.#userKinds.get(kind)!;
  }
}
