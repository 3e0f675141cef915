import type { Facts } from '../../jobs/log-import/job.js';
import { productFacts, userFacts, type ProductFacts, type UserFacts } from '../../jobs/runner/job.js';
import type { Config } from '../../schema/config/index.js';
import type { EmbeddedCatalogue } from './catalogue.js';

const REMEMBERED_USERS = 200_000;

/** The catalogue as log-import asks for it. Equal tags are one string, which saves memory and makes comparing quick. */
export class CatalogueFacts implements Facts {
  readonly #products = new Map<string, ProductFacts>();
  readonly #users = new Map<string, UserFacts | null>();
  /** There are only a few dozen kinds of user. */
  readonly #userKinds = new Map<string, UserFacts>();
  readonly #tags = new Map<string, string>();

  constructor(
    private readonly catalogue: EmbeddedCatalogue,
    private readonly config: Config,
  ) {
    catalogue.lastView().watch((before) => before && this.#products.delete(before.id));
    catalogue.userListeners.push((id) => this.#users.delete(id));
  }

  product(id: string): ProductFacts | undefined {
    let facts = this.#products.get(id);
    if (facts) return facts;
    const product = this.catalogue.lastView().products.get(id);
    if (!product) return undefined;
    facts = productFacts(product, this.config);
    facts.tags = facts.tags.map((tag) => this.#shared(tag));
    facts.profileTags = facts.profileTags.map((tag) => this.#shared(tag));
    this.#products.set(product.id, facts);
    return facts;
  }

  user(id: string): UserFacts | undefined {
    let facts = this.#users.get(id);
    if (facts === undefined) {
      const user = this.catalogue.user(id);
      facts = user ? this.#kindOf(userFacts(user)) : null;
      if (this.#users.size >= REMEMBERED_USERS) this.#users.clear();
      this.#users.set(id, facts);
    }
    return facts ?? undefined;
  }

  /** For when the profile attributes have changed. */
  forgetProducts(): void {
    this.#products.clear();
  }

  #kindOf(facts: UserFacts): UserFacts {
    const kind = facts.tags.join();
    if (!this.#userKinds.has(kind)) this.#userKinds.set(kind, facts);
    return this.#userKinds.get(kind)!;
  }

  #shared(tag: string): string {
    if (!this.#tags.has(tag)) this.#tags.set(tag, tag);
    return this.#tags.get(tag)!;
  }
}
