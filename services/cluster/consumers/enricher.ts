import type { Enricher } from '../../../jobs/log-import/job.js';
import { productEnrichment, userEnrichment, type ProductEnrichment, type UserEnrichment } from '../../../jobs/job.js';
import type { Product } from '../../../schema/catalogue.js';
import type { Config } from '../../../schema/config/index.js';
import type { ShopEvent } from '../../../schema/event.js';
import type { Catalogue } from '../../ports/stores.js';

const NO_ENRICHMENT: Enricher = { product: () => undefined, user: () => undefined };

/** Asks the catalogue about a batch's ids together. Equal enrichments are one object, which a block holds once. */
export class BatchEnricher {
  readonly #products = new WeakMap<Product, ProductEnrichment>();
  readonly #userKinds = new Map<string, UserEnrichment>();

  constructor(
    private readonly catalogue: Pick<Catalogue, 'view' | 'getUsers'>,
    private readonly config: Config,
  ) {}

  async about(events: readonly ShopEvent[]): Promise<Enricher> {
    if (events.length === 0) return NO_ENRICHMENT;
    const userIds = [...new Set(events.map(({ userId }) => userId))];
    const [{ products }, users] = await Promise.all([this.catalogue.view(), this.catalogue.getUsers(userIds)]);
    const kinds = new Map([...users].map(([id, user]) => [id, this.#kindOf(userEnrichment(user))]));
    return { product: (id) => this.#enrichmentOf(products.get(id)), user: (id) => kinds.get(id) };
  }

  #enrichmentOf(product: Product | undefined): ProductEnrichment | undefined {
    if (!product) return undefined;
    let enrichment = this.#products.get(product);
    if (!enrichment) this.#products.set(product, (enrichment = productEnrichment(product, this.config)));
    return enrichment;
  }

  #kindOf(enrichment: UserEnrichment): UserEnrichment {
    const kind = enrichment.tags.join();
    if (!this.#userKinds.has(kind)) this.#userKinds.set(kind, enrichment);
    return this.#userKinds.get(kind)!;
  }
}
