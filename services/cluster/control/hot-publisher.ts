import { windowEnd } from '../../../jobs/hot-list/windows.js';
import type { Config } from '../../../schema/config/index.js';
import type { HotWindow } from '../../../schema/config/jobs.js';
import type { Catalogue, Tables } from '../../ports/stores.js';
import type { SearchIndices } from '../../storage/elasticsearch/search.js';
import { TOP_PRODUCTS } from '../../storage/elasticsearch/top-products.js';
import { filledPanes } from '../../storage/redis/filled-panes.js';
import { USUAL_DEPTH, type RedisLive } from '../../storage/redis/live.js';
import { WindowSums } from '../../storage/redis/window-sums.js';

const WINDOWS_PER_PASS = 200;

/**
 * Keeps the current lists in Redis, and writes each window that has changed to the index `topproduct`, newest first.
 * Every write is versioned, so several of these may run at once.
 */
export class HotPublisher {
  readonly #sums: WindowSums;

  constructor(
    private readonly config: Pick<Config, 'hotWindows' | 'timeZone' | 'retainWindows'>,
    private readonly live: RedisLive,
    private readonly tables: Pick<Tables, 'read'>,
    private readonly search: Pick<SearchIndices, 'topProducts'>,
    private readonly catalogue: Pick<Catalogue, 'view'>,
  ) {
    this.#sums = new WindowSums(tables);
  }

  /** After a rebuild, when counts may have fallen: empties the index and has every window written again. */
  async republish(): Promise<void> {
    await Promise.all([this.live.countersChanged(), this.live.panesChanged([])]);
    await this.search.topProducts.clear();
    await this.live.pending.distrust();
  }

  /** One pass. Resolves to whether more is waiting. */
  async publish(signal?: AbortSignal): Promise<boolean> {
    const { hotWindows } = this.config;
    const { streamTime } = await this.live.counters();
    if (streamTime === null) return false;
    for (const window of hotWindows) await this.live.hot(window, windowEnd(window, streamTime), USUAL_DEPTH);
    await this.live.pending.restore(() => this.#markAll(signal));
    let more = false;
    for (const window of hotWindows) more = (await this.#writeNewest(window, streamTime)) || more;
    return more;
  }

  /** Windows that end after the current one stay pending until stream time reaches them. */
  async #writeNewest(window: HotWindow, streamTime: number): Promise<boolean> {
    const marks = await this.live.pending.newest(window, windowEnd(window, streamTime), WINDOWS_PER_PASS);
    if (!marks.length) return false;
    const keptFrom = streamTime - (this.config.retainWindows?.ms ?? Infinity);
    const ends = marks.map(([end]) => Number(end)).filter((end) => end >= keptFrom);
    const [lists, { products }] = await Promise.all([
      this.#sums.lists(window, ends, TOP_PRODUCTS),
      this.catalogue.view(),
    ]);
    await this.search.topProducts.put(
      lists.map(({ version, value }, i) => ({ window: window.name, end: ends[i]!, version, items: value })),
      (productId) => products.get(productId)?.name,
    );
    await this.live.pending.clear(window, marks);
    return marks.length === WINDOWS_PER_PASS;
  }

  async #markAll(signal: AbortSignal | undefined): Promise<void> {
    for (const window of this.config.hotWindows) {
      for await (const starts of filledPanes(this.tables, window.slideMs, this.config.timeZone)) {
        signal?.throwIfAborted();
        await this.live.pending.mark(starts, [window]);
      }
    }
  }
}
