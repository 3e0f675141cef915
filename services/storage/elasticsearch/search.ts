import type { estypes } from '@elastic/elasticsearch';
import { z } from 'zod';
import rejectionsTemplate from '../../../schema/elasticsearch/rejections.json' with { type: 'json' };
import { UnavailableError } from '../../../schema/errors.js';
import type { LoggedEvent, LoggedRejection } from '../../../schema/event.js';
import { fromCursor, toCursor } from '../../ports/cursors.js';
import type { EventLog, EventQuery, Page, PageRequest, StoreHealth } from '../../ports/stores.js';
import { chunksOf, healthOf, type ServerSettings } from '../calls/server-calls.js';
import { QUICK_MS, SearchConnection } from './connection.js';
import { eventOf, eventWrites, rejectionWrites, withoutPlace } from './documents.js';
import type { EventDocument, LogRecord, Position, RejectionDocument } from './documents.js';
import { eventsTemplate } from './events-template.js';
import { SearchIndex } from './search-index.js';
import { TopProducts } from './top-products.js';

type Query = estypes.QueryDslQueryContainer;

const LATEST_FIRST = ['arrivedAt', 'partition', 'offset', 'ordinal'].map((field) => ({ [field]: 'desc' as const }));

/** The values of the four sort fields, each within the range of its type. */
const sortValues = z.tuple([z.int().min(0).max(1e15), z.int32(), z.int(), z.int32()]);

/** The most that Elasticsearch gives for one search. */
const MOST_HITS = 10_000;

const timeRange = (field: string, gte: number | undefined, lt: number | undefined): Query => ({
  range: { [field]: { gte, lt, format: 'epoch_millis' } },
});

/** The searchable copy of the log, and the hot lists for Kibana. */
export class SearchIndices implements Pick<EventLog, 'search' | 'rejections'> {
  readonly topProducts: TopProducts;
  readonly #connection: SearchConnection;
  readonly #events: SearchIndex<EventDocument>;
  readonly #rejections: SearchIndex<RejectionDocument>;

  constructor(settings: ServerSettings) {
    this.#connection = new SearchConnection(settings);
    this.#events = new SearchIndex(this.#connection, 'events', eventsTemplate);
    this.#rejections = new SearchIndex(this.#connection, 'rejections', rejectionsTemplate);
    this.topProducts = new TopProducts(this.#connection);
  }

  get #all() {
    return [this.#events, this.#rejections, this.topProducts];
  }

  async setup(): Promise<void> {
    await Promise.all(this.#all.map((index) => index.setup()));
  }

  async add(records: readonly LogRecord[]): Promise<void> {
    await Promise.all([this.#events.write(eventWrites(records)), this.#rejections.write(rejectionWrites(records))]);
  }

  search({ userId, productId, action, from, to }: EventQuery, page: PageRequest): Promise<Page<LoggedEvent>> {
    const filter = Object.entries({ userId, productId, action }).flatMap(([field, value]): Query[] =>
      value === undefined ? [] : [{ term: { [field]: value } }],
    );
    if (from !== undefined || to !== undefined) filter.push(timeRange('time', from, to));
    return readPage(this.#events, { bool: { filter } }, page, eventOf);
  }

  rejections(page: PageRequest): Promise<Page<LoggedRejection>> {
    return readPage(this.#rejections, { match_all: {} }, page, withoutPlace);
  }

  /** Given the erasure's position, it spares what came after, so that a replay of the erasure does no harm. */
  async erase(userIds: readonly string[], position?: Position): Promise<void> {
    const after = ({ partition, offset }: Position) => [{ term: { partition } }, { range: { offset: { gt: offset } } }];
    const later: Query[] = position ? [{ bool: { filter: after(position) } }] : [];
    for (const userId of chunksOf(userIds, MOST_HITS)) {
      const query = { bool: { filter: [{ terms: { userId } }], must_not: later } };
      await Promise.all([this.#events.remove(query), this.#rejections.remove(query)]);
    }
  }

  /** Removes the events and rejections whose `via` starts so. Returns the number of rejections. */
  async removeVia(start: string): Promise<number> {
    const query = { prefix: { via: start } };
    await this.#events.remove(query);
    return this.#rejections.remove(query);
  }

  /** Events go by their time, rejections by their arrival, and windows by their end. */
  async expire(limits: { eventsBefore?: number; rejectionsBefore?: number; windowsBefore?: number }): Promise<void> {
    const removeBefore = async (index: Pick<TopProducts, 'remove'>, field: string, limit = 0) => {
      if (limit > 0) await index.remove(timeRange(field, undefined, limit));
    };
    await removeBefore(this.#events, 'time', limits.eventsBefore);
    await removeBefore(this.#rejections, 'arrivedAt', limits.rejectionsBefore);
    await removeBefore(this.topProducts, 'windowEnd', limits.windowsBefore);
  }

  health(): Promise<StoreHealth> {
    const index = this.#all.map(({ name }) => name);
    // A search of nothing fails when an index is missing or has a shard down, and needs no cluster privilege.
    const check = this.#connection.call('health', QUICK_MS, async (client) => {
      const request = { index, size: 0, track_total_hits: false, allow_partial_search_results: false };
      const { _shards } = await client.search(request, { requestTimeout: QUICK_MS });
      if (_shards.successful < _shards.total) throw new UnavailableError('elasticsearch', 'a shard is down');
    });
    return healthOf('elasticsearch', check);
  }

  close(): Promise<void> {
    return this.#connection.close();
  }
}

async function readPage<Document, Item>(
  index: SearchIndex<Document>,
  query: Query,
  { limit, cursor }: PageRequest,
  itemOf: (document: Document) => Item,
): Promise<Page<Item>> {
  const start = fromCursor(cursor, sortValues);
  const find = (size: number, after?: estypes.SortResults) =>
    index.search({ query, size, sort: LATEST_FIRST, search_after: after });
  await index.refresh();
  const hits = await find(Math.min(limit + 1, MOST_HITS), start);
  if (limit === MOST_HITS && hits.length === limit) hits.push(...(await find(1, hits.at(-1)!.sort)));
  const items = hits.slice(0, limit).map(({ _source }) => itemOf(_source!));
  return hits.length > limit ? { items, next: toCursor(hits[limit - 1]!.sort) } : { items };
}
