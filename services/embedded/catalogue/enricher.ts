import type { Enricher } from '../../../jobs/log-import/job.js';
import { productEnrichment, userEnrichment, type ProductEnrichment, type UserEnrichment } from '../../../jobs/job.js';
import type { Config } from '../../../schema/config/index.js';
import type { EmbeddedCatalogue } from './catalogue.js';

/** How many of each are remembered, for each megabyte of `cacheMegabytes`. */
const [MOST_PRODUCTS, MOST_USERS] = [500, 1000];

/** As a property's name, V8 makes equal texts one string, which saves memory and makes comparing quick. */
const interned = (text: string) => Object.keys({ [text]: 0 })[0]!;

export class TagPool {
  readonly #tags = new Map<string, string>();
  readonly #shared = (tag: string) => this.#tags.get(tag) ?? this.#tags.set(tag, interned(tag)).get(tag)!;

  share(enrichment: ProductEnrichment): ProductEnrichment {
    enrichment.tags = enrichment.tags.map(this.#shared);
    enrichment.profileTags = enrichment.profileTags.map(this.#shared);
    return enrichment;
  }
}

/** The catalogue as log-import asks for it. */
export class CatalogueEnricher implements Enricher {
  readonly #products = new Map<string, ProductEnrichment | null>();
  readonly #users = new Map<string, UserEnrichment | null>();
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

  product(id: string): ProductEnrichment | undefined {
    const known = this.#products.get(id);
    if (known !== undefined) return known ?? undefined;
    const product = this.catalogue.product(id);
    return this.#remember(this.#products, id, product && this.#tags.share(productEnrichment(product, this.config)));
  }

  user(id: string): UserEnrichment | undefined {
    const known = this.#users.get(id);
    if (known !== undefined) return known ?? undefined;
    const user = this.catalogue.user(id);
    return this.#remember(this.#users, id, user && userEnrichment(user));
  }

  /** For when the profile attributes have changed. */
  forgetProducts(): void {
    this.#products.clear();
  }

  #remember<Value>(known: Map<string, Value | null>, id: string, value: Value | undefined): Value | undefined {
    const most = known === this.#users ? MOST_USERS : MOST_PRODUCTS;
    if (known.size >= most * this.config.cacheMegabytes) known.clear();
    known.set(id, value ?? null);
    return value;
  }
}
