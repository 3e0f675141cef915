import { namedEnrichment, userEnrichment, type ProductEnrichment } from '../../../jobs/job.js';
import { importStep } from '../../../jobs/runner/steps.js';
import type { Product } from '../../../schema/catalogue.js';
import type { Config } from '../../../schema/config/index.js';
import { eventsNamedIn, type Submission } from '../../../schema/submission.js';
import { currencyFor } from '../../ports/shop-currency.js';
import type { Catalogue, CatalogueView } from '../../ports/stores.js';
import { applyStep } from '../commit/apply.js';
import type { RowCache } from '../commit/row-cache.js';

/** Runs log-import. It asks the catalogue about a batch's ids together, and not at all for a batch with no events. */
export class LogImporter {
  /** Equal enrichments are one object, which a block holds once. They are kept by article and name. */
  readonly #enrichments = new WeakMap<Product, Map<string, ProductEnrichment>>();

  constructor(
    private readonly catalogue: Catalogue,
    private readonly config: Config,
  ) {}

  async apply<Input extends Submission>(inputs: Input[], cache: RowCache) {
    const { catalogue, config } = this;
    const userIds = [...new Set(inputs.flatMap(({ events }) => events.map(({ userId }) => userId)))];
    const [view, users, currency] = await Promise.all([
      inputs.some((input) => eventsNamedIn(input).length) ? catalogue.view() : catalogue.lastView(),
      catalogue.getUsers(userIds),
      currencyFor(inputs, catalogue, config),
    ]);
    const kinds = new Map([...users].map(([id, user]) => [id, userEnrichment(user)]));
    const step = importStep(inputs, config, {
      product: (id) => this.#enrichmentOf(id, view),
      user: (id) => kinds.get(id),
      currency,
    });
    return (await applyStep(cache, step)).flat();
  }

  #enrichmentOf(name: string, { articles }: CatalogueView): ProductEnrichment | undefined {
    const named = articles.resolve(name);
    if (!named) return undefined;
    let byName = this.#enrichments.get(named.article.summary);
    if (!byName) this.#enrichments.set(named.article.summary, (byName = new Map()));
    if (!byName.has(name)) byName.set(name, namedEnrichment(name, named, this.config));
    return byName.get(name);
  }
}
