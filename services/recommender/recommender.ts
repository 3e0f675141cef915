import { DISCOUNTED_EVENTS, HotRanking } from '../../jobs/hot-list/ranking.js';
import { windowEnd } from '../../jobs/hot-list/windows.js';
import { MemoryRows } from '../../jobs/rows/memory-rows.js';
import type { RecommendationQuery, Recommendations } from '../../schema/api/recommendations.js';
import type { User } from '../../schema/catalogue.js';
import type { Config } from '../../schema/config/index.js';
import type { HotWindow } from '../../schema/config/jobs.js';
import { digestOf } from '../../schema/recommendation-id.js';
import { assignArm } from '../attribution/arms.js';
import type { CatalogueView, Stores } from '../ports/stores.js';
import { makeList } from './list.js';
import { LongHotLists } from './long-hot-lists.js';
import { Deadline } from './deadline.js';
import { ProductIndex } from './product-index/product-index.js';
import type { Sources } from './request.js';
import { PageReuse } from './reuse.js';
import { signerOf } from '../attribution/signing.js';

/** How many of a user's visitors, newest first, a list takes into account. */
const MOST_VISITORS = 20;
const NO_ROWS = new MemoryRows();

interface Shopper {
  view: CatalogueView;
  userIds: string[];
  user?: User;
}

/** Serves lists from the stores. It writes nothing, and skips any store that does not answer. */
export class Recommender {
  readonly #stores: Pick<Stores, 'catalogue' | 'tables' | 'live'>;
  readonly #config: Config;
  readonly #index: ProductIndex;
  readonly #discounted = new HotRanking(DISCOUNTED_EVENTS);
  readonly #longHotLists = new LongHotLists();
  readonly #reuse: PageReuse | undefined;

  constructor(stores: Pick<Stores, 'catalogue' | 'tables' | 'live'>, config: Config) {
    this.#stores = stores;
    this.#config = config;
    const view = stores.catalogue.lastView();
    this.#index = new ProductIndex(view);
    if (config.reuseListsFor !== 'never') this.#reuse = new PageReuse(config.reuseListsFor.ms);
    view.watch((before, after) => {
      this.#index.follow(before, after);
      this.#reuse?.noteCatalogueChange();
    });
  }

  async recommend(query: RecommendationQuery): Promise<Recommendations> {
    const { catalogue } = this.#stores;
    const { userId, placement } = query;
    const deadline = new Deadline();
    if (this.#stores.live.isDown?.()) deadline.failed.push('live');
    const { view, userIds, user } = await deadline.call<Shopper>(
      'catalogue',
      () => this.#lookUp(userId),
      () => ({ view: catalogue.lastView(), userIds: userId === undefined ? [] : [userId] }),
    );
    const test = query.strategy || userId === undefined ? undefined : assignArm(view, userIds[0]!, placement);
    const { experiment, arm } = test ?? {};
    const strategy = query.strategy ?? test?.strategy ?? 'best';
    const now = Date.now();

    const request = Object.assign({}, query, { strategy, userIds, user, now });
    const sources = this.#sources(view, deadline);
    const { items, next } = await (this.#reuse && strategy === 'best'
      ? this.#reuse.list(request, sources, () => deadline.failed.length === 0)
      : makeList(request, sources));
    const id = (await signerOf(catalogue)).sign({
      userId: userId ?? '',
      strategy,
      placement,
      experiment,
      arm,
      servedAt: now,
      digest: digestOf(items),
    });
    return {
      id,
      strategy,
      items,
      next,
      experiment,
      arm,
      degraded: deadline.failed.length ? deadline.failed : undefined,
    };
  }

  close(): void {
    this.#index.stop();
  }

  async #lookUp(named: string | undefined): Promise<Shopper> {
    const { catalogue } = this.#stores;
    if (named === undefined) return { view: await catalogue.view(), userIds: [] };
    const [view, { userId, visitorIds }, users] = await Promise.all([
      catalogue.view(),
      catalogue.identity(named),
      catalogue.getUsers([named]),
    ]);
    const user = (userId === named ? users : await catalogue.getUsers([userId])).get(userId);
    const userIds = visitorIds.length ? [...new Set([userId, named, ...visitorIds.slice(0, MOST_VISITORS)])] : [userId];
    return { view, userIds, user };
  }

  #sources(catalogue: CatalogueView, deadline: Deadline): Sources {
    const { tables, live } = this.#stores;
    let asked: Promise<number | null> | undefined;
    async function hot(window: HotWindow, count: number) {
      const streamTime = await (asked ??= live.streamTime());
      return streamTime === null ? [] : live.hot(window, windowEnd(window, streamTime), count);
    }
    return {
      config: this.#config,
      catalogue,
      index: this.#index,
      discounted: this.#discounted,
      read: (compute) =>
        deadline.call(
          'tables',
          () => tables.read(compute),
          () => compute(NO_ROWS),
        ),
      hot: (window, count) =>
        deadline.call(
          'live',
          () =>
            catalogue.hasGroups ? this.#longHotLists.get(window, count, () => hot(window, count)) : hot(window, count),
          () => [],
        ),
    };
  }
}
