import type { Facts } from '../../../jobs/log-import/job.js';
import { productFacts, userFacts, type ProductFacts, type UserFacts } from '../../../jobs/runner/job.js';
import type { Config } from '../../../schema/config/index.js';
import type { EmbeddedCatalogue } from './catalogue.js';

/** How many of each are remembered, for each megabyte of `cacheMegabytes`. */
const REMEMBERED = 500;

/** Makes equal tags one string, which saves memory and makes comparing quick. */
export class TagPool {
  readonly #tags = new Map<string, string>();

  share(facts: ProductFacts): ProductFacts {
    const shared = (tag: string) => this.#tags.get(tag) ?? (this.#tags.set(tag, tag), tag);
    facts.tags = facts.tags.map(shared);
    facts.profileTags = facts.profileTags.map(shared);
    return facts;
  }
}

/** The catalogue as log-import asks for it. */
export class CatalogueFacts implements Facts {
  readonly #products = new Map<string, ProductFacts | null>();
  readonly #users = new Map<string, UserFacts | null>();
  /** There are only a few dozen kinds of user. */
  readonly #userKinds = new Map<string, UserFacts>();
  readonly #tags = new TagPool();
  readonly #forgetProduct = (id: string) => this.#products.delete(id);
  readonly #forgetUser = (id: string) => this.#users.delete(id);

  constructor(
    private readonly catalogue: EmbeddedCatalogue,
    private readonly config: Config,
  ) {
    catalogue.changes.on('product', this.#forgetProduct).on('user', this.#forgetUser);
  }

  close(): void {
    this.catalogue.changes.off('product', this.#forgetProduct).off('user', this.#forgetUser);
  }

  product(id: string): ProductFacts | undefined {
    const known = this.#products.get(id);
    if (known !== undefined) return known ?? undefined;
    const product = this.catalogue.product(id);
    return this.#remember(this.#products, id, product && this.#tags.share(productFacts(product, this.config)));
  }

  user(id: string): UserFacts | undefined {
    const known = this.#users.get(id);
    if (known !== undefined) return known ?? undefined;
    const user = this.catalogue.user(id);
    return this.#remember(this.#users, id, user && this.#kindOf(userFacts(user)));
  }

  /** For when the profile attributes have changed. */
  forgetProducts(): void {
    this.#products.clear();
  }

  #remember<Value>(known: Map<string, Value | null>, id: string, value: Value | undefined): Value | undefined {
    if (known.size >= REMEMBERED * this.config.cacheMegabytes) known.clear();
    known.set(id, value ?? null);
    return value;
  }

  #kindOf(facts: UserFacts): UserFacts {
    const kind = facts.tags.join();
    if (!this.#userKinds.has(kind)) this.#userKinds.set(kind, facts);
    return this.#userKinds.get(kind)!;
  }
}
