import type { Enricher } from '../../../jobs/log-import/job.js';
import { namedEnrichment, userEnrichment } from '../../../jobs/job.js';
import type { ProductContent, ProductEnrichment, UserEnrichment } from '../../../jobs/job.js';
import { Articles } from '../../../schema/articles.js';
import type { Product } from '../../../schema/catalogue.js';
import type { Config } from '../../../schema/config/index.js';
import type { Submission } from '../../../schema/submission.js';
import { currencyFor } from '../../ports/shop-currency.js';
import type { EmbeddedCatalogue } from './catalogue.js';

/** How many of each are remembered, for each megabyte of `cacheMegabytes`. */
const [MOST_PRODUCTS, MOST_USERS] = [500, 1000];

/** As a property's name, V8 makes equal texts one string, which saves memory and makes comparing quick. */
const interned = (text: string) => Object.keys({ [text]: 0 })[0]!;

export class TagPool {
  readonly #tags = new Map<string, string>();
  readonly #shared = (tag: string) => this.#tags.get(tag) ?? this.#tags.set(tag, interned(tag)).get(tag)!;

  share<Content extends ProductContent & { article?: ProductContent }>(enrichment: Content): Content {
    if (enrichment.article) this.share(enrichment.article);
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
  /** The groups behind `#products`. Both are forgotten together. */
  #articles: Articles;
  readonly #forgetProduct = (before?: Product, after?: Product) => {
    const id = (before ?? after)?.id;
    if (id === undefined || this.#products.size === 0) return;
    // A group's enrichments depend on all of its variants, and any name may have changed hands.
    const hasOtherNames = [before, after].some((product) => product?.groupId || product?.otherIds);
    if (hasOtherNames || this.catalogue.names.idsInGroup(id).length) this.forgetProducts();
    else this.#products.delete(id);
  };
  readonly #forgetUser = (id: string) => this.#users.delete(id);

  constructor(
    private readonly catalogue: EmbeddedCatalogue,
    private readonly config: Config,
  ) {
    this.#articles = new Articles(catalogue.names);
    catalogue.changes.on('product', this.#forgetProduct).on('user', this.#forgetUser);
  }

  /** With the currency that these submissions need. */
  async forSubmissions(submissions: Submission[]): Promise<Enricher> {
    const currency = await currencyFor(submissions, this.catalogue, this.config);
    return { product: (id) => this.product(id), user: (id) => this.user(id), currency };
  }

  close(): void {
    this.catalogue.changes.off('product', this.#forgetProduct).off('user', this.#forgetUser);
  }

  product(id: string): ProductEnrichment | undefined {
    const known = this.#products.get(id);
    if (known !== undefined) return known ?? undefined;
    if (this.#products.size >= MOST_PRODUCTS * this.config.cacheMegabytes) this.forgetProducts();
    const named = this.#articles.resolve(id);
    const enrichment = named && this.#tags.share(namedEnrichment(id, named, this.config));
    this.#products.set(id, enrichment ?? null);
    return enrichment;
  }

  user(id: string): UserEnrichment | undefined {
    const known = this.#users.get(id);
    if (known !== undefined) return known ?? undefined;
    const user = this.catalogue.user(id);
    const enrichment = user && userEnrichment(user);
    if (this.#users.size >= MOST_USERS * this.config.cacheMegabytes) this.#users.clear();
    this.#users.set(id, enrichment ?? null);
    return enrichment;
  }

  /** Also for when the profile attributes have changed. */
  forgetProducts(): void {
    this.#articles = new Articles(this.catalogue.names);
    this.#products.clear();
  }
}
