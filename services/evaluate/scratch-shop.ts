import type { Enricher } from '../../jobs/log-import/job.js';
import { MemoryRows } from '../../jobs/rows/memory-rows.js';
import type { Table } from '../../jobs/rows/table.js';
import { namedEnrichment, userEnrichment, type ProductEnrichment } from '../../jobs/job.js';
import { runJobs } from '../../jobs/runner/run-jobs.js';
import { recommendationQuery, type StrategyName } from '../../schema/api/recommendations.js';
import type { Product, User } from '../../schema/catalogue.js';
import type { Config } from '../../schema/config/index.js';
import type { ShopEvent } from '../../schema/event.js';
import { makeList } from '../recommender/list.js';
import type { ListRequest, Sources } from '../recommender/request.js';
import { rowSources } from '../recommender/row-sources.js';
import { recomputeShare, SHARES } from '../recompute/recompute-tables.js';
import { CatalogueMirror } from '../ports/catalogue-mirror.js';
import type { BulkTables } from '../ports/stores.js';

export interface Records {
  products: ReadonlyMap<string, Product>;
  users: ReadonlyMap<string, User>;
}

const BATCH_EVENTS = 5000;
const DEFAULT_QUERY = recommendationQuery.parse({});

/** The real jobs and strategies over rows in memory. It knows only the events that it has been given. */
export class ScratchShop {
  readonly rows = new MemoryRows();
  readonly catalogue: CatalogueMirror;
  readonly #config: Config;
  readonly #records: Records;
  readonly #enricher: Enricher;
  #sources: Promise<Sources> | undefined;

  constructor(config: Config, records: Records) {
    this.#config = config;
    this.#records = records;
    this.catalogue = CatalogueMirror.of(records.products.values());
    const enrichments = new Map<string, ProductEnrichment | undefined>();
    const enrichmentOf = (name: string) => {
      const named = this.catalogue.articles.resolve(name);
      return named && namedEnrichment(name, named, config);
    };
    this.#enricher = {
      product: (name) => enrichments.get(name) ?? enrichments.set(name, enrichmentOf(name)).get(name),
      user: (userId) => (records.users.has(userId) ? userEnrichment(records.users.get(userId)!) : undefined),
    };
  }

  apply(events: readonly ShopEvent[]): void {
    for (let start = 0; start < events.length; start += BATCH_EVENTS) {
      const batch = events.slice(start, start + BATCH_EVENTS);
      runJobs({ events: batch, arrivedAt: batch.at(-1)!.time }, this.rows, this.#config, this.#enricher);
    }
  }

  async recompute(): Promise<void> {
    const { rows } = this;
    const bulk: BulkTables = {
      async *scan<Row>(table: Table<Row>) {
        yield [...rows.all(table)] as [string, Row][];
      },
      async replace(table, fresh) {
        rows.all(table).clear();
        for (const [key, row] of fresh) rows.all(table).set(key, row);
      },
      close: async () => undefined,
    };
    for (const share of SHARES) await recomputeShare(bulk, share, () => undefined);
  }

  async list(strategy: StrategyName, query: Partial<ListRequest>) {
    const { userId } = query;
    const user = userId === undefined ? undefined : this.#records.users.get(userId);
    const request = { ...DEFAULT_QUERY, userIds: userId ? [userId] : [], user, now: 0, ...query, strategy };
    this.#sources ??= rowSources(this.rows, this.#config, this.catalogue);
    return (await makeList(request, await this.#sources)).items;
  }
}
