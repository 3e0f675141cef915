import type { estypes } from '@elastic/elasticsearch';
import { UnavailableError } from '../../../schema/errors.js';
import { logger } from '../../platform/logger.js';
import { cutByWeight } from '../calls/merged-calls.js';
import { shareRuns } from '../calls/server-calls.js';
import { faultType, SEARCH_MS, SLOW_MS, type SearchConnection } from './connection.js';

const MOST_BULK_CHARACTERS = 2_000_000;
const REMOVED_AT_ONCE = 5000;
const CONFLICT = 409;

/** A document is written unless the index has, or has lately deleted, the same id at a higher version. */
export interface Write<Document> {
  id: string;
  version: number;
  /** Undefined deletes it. */
  document?: Document;
}

/** One index, made from one template in schema/elasticsearch. */
export class SearchIndex<Document> {
  readonly name: string;

  /** Makes every write that has been answered visible to searches. */
  readonly refresh = shareRuns(async () => {
    await this.connection.call('refresh', SEARCH_MS, (client) => client.indices.refresh({ index: this.name }));
  });

  constructor(
    private readonly connection: SearchConnection,
    name: string,
    private readonly template: { template: { mappings: object } },
  ) {
    this.name = connection.prefix + name;
  }

  async setup(): Promise<void> {
    const { name: index, template } = this;
    await this.connection.call('setup', SLOW_MS, async (client) => {
      await client.indices.putIndexTemplate({ name: index, index_patterns: [index], priority: 200, ...template });
      await client.indices.create({ index }).catch((error: unknown) => {
        if (faultType(error) !== 'resource_already_exists_exception') throw error;
        return client.indices.putMapping({ index, ...template.template.mappings });
      });
    });
  }

  async clear(): Promise<void> {
    const request = { index: this.name, ignore_unavailable: true };
    await this.connection.call('drop', SLOW_MS, (client) => client.indices.delete(request));
    await this.setup();
  }

  async write(writes: Iterable<Write<Document>>): Promise<void> {
    const lines = Array.from(writes, ({ id, version, document }) => {
      const target = JSON.stringify({ _id: id, version, version_type: 'external_gte' });
      return document ? `{"index":${target}}\n${JSON.stringify(document)}` : `{"delete":${target}}`;
    });
    for (const { items } of cutByWeight(lines, ({ length }) => length, MOST_BULK_CHARACTERS)) await this.#bulk(items);
  }

  async search(request: estypes.SearchRequest): Promise<estypes.SearchHit<Document>[]> {
    const whole = { index: this.name, track_total_hits: false, allow_partial_search_results: false, ...request };
    const { hits } = await this.connection.call('search', SEARCH_MS, (client) => client.search<Document>(whole));
    return hits.hits;
  }

  /** Deletes by id what a query finds, since not every distribution has delete-by-query. Returns how many. */
  async remove(query: estypes.QueryDslQueryContainer): Promise<number> {
    let removed = 0;
    for (let found = REMOVED_AT_ONCE; found === REMOVED_AT_ONCE;) {
      await this.refresh();
      const hits = await this.search({ query, size: REMOVED_AT_ONCE, _source: false, version: true, sort: '_doc' });
      await this.write(hits.map(({ _id, _version }) => ({ id: _id!, version: _version! + 1 })));
      removed += found = hits.length;
    }
    return removed;
  }

  /** A bulk request succeeds even when its items fail, so each is checked. */
  async #bulk(lines: string[], mayAddFields = true): Promise<void> {
    const { items = [] } = await this.connection.call('bulk', SLOW_MS, (client) =>
      client.transport.request<Partial<estypes.BulkResponse>>({
        method: 'POST',
        path: `/${this.name}/_bulk`,
        querystring: { filter_path: 'errors,items.*.error,items.*.status' },
        bulkBody: `${lines.join('\n')}\n`,
      }),
    );
    for (const item of items) {
      const { status, error } = (item.index ?? item.delete)!;
      if (!error || status === CONFLICT) continue;
      // An index that an older Freshet made lacks the newer fields.
      if (error.type === 'strict_dynamic_mapping_exception' && mayAddFields) {
        await this.setup();
        return this.#bulk(lines, false);
      }
      // A document that cannot be parsed never will be, and must not hold up its partition.
      if (error.type === 'document_parsing_exception') logger.error({ error }, `${this.name} refused a document`);
      else throw new UnavailableError('elasticsearch', `${error.type}: ${error.reason}`);
    }
  }
}
