import { createHmac, randomUUID } from 'node:crypto';
import { batchesOf } from './batches.js';
import { FreshetRequestError, Transport } from './transport.js';
import type * as T from './types.js';

export { FreshetRequestError };
export type * from './types.js';

/** What lets a browser with the public key act as this user. Make it on the shop's server, for the signed-in user only. */
export function userToken(userSecret: string, userId: T.Id): string {
  if (!userSecret) throw new TypeError('a user token needs the userSecret, which is FRESHET_USER_SECRET');
  return createHmac('sha256', userSecret).update(String(userId)).digest('hex');
}

const listOf = <Item>(items: T.OneOrMany<Item>) => (Array.isArray(items) ? items : [items]) as readonly Item[];

function pathOf(collection: string, id: T.Id): string {
  if (id == null || id === '') throw new TypeError('the id is missing');
  return `/v1/${collection}/${encodeURIComponent(id)}`;
}

function unlessMissing(error: unknown): undefined {
  // A 404 that is no problem document comes from something other than Freshet.
  if (error instanceof FreshetRequestError && error.status === 404 && error.problem) return undefined;
  throw error;
}

/** A client for the shop's server. Every call is harmless to repeat, so each is retried when that may help. */
export class Freshet {
  readonly #http: Transport;
  readonly #userSecret: string;

  constructor(options: T.FreshetOptions) {
    this.#http = new Transport(options);
    this.#userSecret = options.userSecret ?? '';
  }

  userToken(userId: T.Id): string {
    return userToken(this.#userSecret, userId);
  }

  /** An event without an id is given one, so that a retry counts once. Bad events are listed in `rejected`, not thrown. */
  track(events: T.OneOrMany<T.EventInput>, options?: T.IntakeOptions): Promise<T.EventsReceipt> {
    const named = listOf(events).map((event) => (event.id || event.id === 0 ? event : { ...event, id: randomUUID() }));
    return this.#submit('/v1/events', named, options);
  }

  /** These products of a list were shown. A click is a `view` with the `recommendationId`. */
  shown(impressions: T.OneOrMany<T.ImpressionInput>, options?: T.IntakeOptions): Promise<T.ImpressionReceipt> {
    return this.#submit('/v1/impressions', listOf(impressions), options);
  }

  /** That visitor is this user. Rejects with status 409 if the visitor is another's. */
  async alias(userId: T.Id, visitorId: string, options?: T.CallOptions): Promise<void> {
    await this.#http.send('POST', `${pathOf('users', userId)}/aliases`, { ...options, body: { id: visitorId } });
  }

  recommend(query: T.RecommendationRequest = {}, options?: T.CallOptions): Promise<T.Recommendations> {
    return this.#http.send('GET', '/v1/recommendations', { ...options, query });
  }

  hot(query: T.HotRequest = {}, options?: T.CallOptions): Promise<T.HotList> {
    return this.#http.send('GET', '/v1/hot', { ...options, query });
  }

  stats(options?: T.CallOptions): Promise<T.Stats> {
    return this.#http.send('GET', '/v1/stats', options);
  }

  /** The log, latest arrival first, a page at a time. */
  events(query: T.EventSearch = {}, options?: T.CallOptions): AsyncGenerator<T.LoggedEvent> {
    return this.#pages('/v1/events', query, options);
  }

  /** The latest records that a job threw on and skipped, newest first. */
  deadLetters(options?: T.CallOptions): AsyncGenerator<T.DeadLetter> {
    return this.#pages('/v1/dead-letters', {}, options);
  }

  readonly products = this.#records<T.ProductInput, T.Product>('products');

  /** Deleting a user erases them and their visitors from every store. */
  readonly users = this.#records<T.UserInput, T.User>('users');

  readonly orders = {
    /**
     * States each order whole. One without `updatedAt` is given the present, so that a retry cannot overturn a later
     * statement. Bad orders are listed in `rejected`, not thrown.
     */
    put: (orders: T.OneOrMany<T.OrderInput>, options?: T.IntakeOptions): Promise<T.OrdersReceipt> => {
      const now = new Date();
      const dated = listOf(orders).map((order) => ({ ...order, updatedAt: order?.updatedAt ?? now }));
      return this.#submit('/v1/orders', dated, options);
    },
    /** Undefined when there is none. `userId` picks among the orders of several customers that have this number. */
    get: async (id: T.Id, query: { userId?: T.Id } = {}, options?: T.CallOptions) =>
      this.#http.send<T.Order>('GET', pathOf('orders', id), { ...options, query }).catch(unlessMissing),
    /** As they count, latest first. */
    list: (query: T.OrderSearch = {}, options?: T.CallOptions) => this.#pages<T.Order>('/v1/orders', query, options),
  };

  readonly rules = {
    /** A rule without an id is given one, so that a retry makes no second rule. */
    put: (rule: T.RuleInput, options?: T.CallOptions) =>
      this.#http.send<T.Rule>('POST', '/v1/rules', { ...options, body: { ...rule, id: rule.id ?? randomUUID() } }),
    list: (options?: T.CallOptions) => this.#pages<T.Rule>('/v1/rules', {}, options),
    delete: (id: T.Id, options?: T.CallOptions) => this.#delete('rules', id, options),
  };

  /** Reads any other route of /openapi.json. */
  get<Reply = unknown>(path: `/${string}`, query?: object, options?: T.CallOptions): Promise<Reply> {
    return this.#http.send('GET', path, { ...options, query });
  }

  #records<Input, Stored>(collection: string) {
    return {
      /** Creates or replaces. */
      put: async (records: T.OneOrMany<Input>, options?: T.CallOptions): Promise<void> => {
        for (const { batch } of batchesOf(listOf(records))) {
          await this.#http.send('POST', `/v1/${collection}`, { ...options, body: batch });
        }
      },
      /** Undefined when there is none. */
      get: async (id: T.Id, options?: T.CallOptions) =>
        this.#http.send<Stored>('GET', pathOf(collection, id), options).catch(unlessMissing),
      /** Changes only the fields given. Null clears one. */
      update: async (id: T.Id, changes: Omit<Input, 'id'>, options?: T.CallOptions) =>
        this.#http.send<Stored>('PATCH', pathOf(collection, id), { ...options, body: changes }),
      delete: (id: T.Id, options?: T.CallOptions) => this.#delete(collection, id, options),
      /** `q` is part of the id or the name. */
      list: (query: { q?: string } = {}, options?: T.CallOptions) =>
        this.#pages<Stored>(`/v1/${collection}`, query, options),
    };
  }

  /** What is already gone is no error: an earlier attempt may have deleted it. */
  async #delete(collection: string, id: T.Id, options?: T.CallOptions): Promise<void> {
    await this.#http.send('DELETE', pathOf(collection, id), options).catch(unlessMissing);
  }

  async *#pages<Item>(path: string, query: object, options?: T.CallOptions): AsyncGenerator<Item> {
    let cursor: string | undefined;
    do {
      const page = await this.#http.send<{ items: Item[]; next?: string }>('GET', path, {
        ...options,
        query: { ...query, limit: 1000, cursor },
      });
      yield* page.items;
      cursor = page.next;
    } while (cursor);
  }

  async #submit(path: string, items: readonly unknown[], options: T.IntakeOptions = {}): Promise<T.EventsReceipt> {
    const total: T.EventsReceipt = { accepted: 0, rejected: [] };
    for (const { start, batch } of batchesOf(items)) {
      const { accepted, duplicates, rejected } = await this.#http
        .send<T.EventsReceipt>('POST', path, { ...options, query: { wait: options.wait }, body: batch })
        .catch((error: unknown) => {
          // A batch with nothing usable is a 400, which must not stop the batches after it.
          if (error instanceof FreshetRequestError && error.problem?.rejected) return error.problem as T.EventsReceipt;
          throw error;
        });
      total.accepted += accepted;
      if (duplicates !== undefined) total.duplicates = (total.duplicates ?? 0) + duplicates;
      total.rejected.push(...rejected.map(({ index, reason }) => ({ index: start + index, reason })));
    }
    return total;
  }
}
