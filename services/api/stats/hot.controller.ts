import { Controller, Get, Inject, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { LRUCache } from 'lru-cache';
import type { z } from 'zod';
import { windowEnd } from '../../../jobs/hot-list/windows.js';
import { filterTest } from '../../../schema/api/filters.js';
import { hotQuery, hotReply, type HotReply } from '../../../schema/api/stats.js';
import type { Config } from '../../../schema/config/index.js';
import type { HotWindow } from '../../../schema/config/jobs.js';
import { quote, UsageError } from '../../../schema/errors.js';
import { isoTime } from '../../../schema/time.js';
import type { Stores } from '../../ports/stores.js';
import { Documented } from '../documented.js';
import { SendsEncodedJson } from '../encoded.js';
import { rankedPage } from '../ranked-page.js';
import { CONFIG, STORES } from '../tokens.js';

const WIDENING = 16;
const MOST_ENCODED_BYTES = 2 ** 20;

type HotPage = Pick<HotReply, 'items' | 'next'>;

const isSamePage = (a: HotPage, b: HotPage) =>
  a.next === b.next &&
  a.items.length === b.items.length &&
  a.items.every(({ productId, score, product }, i) => {
    const other = b.items[i]!;
    return productId === other.productId && score === other.score && product === other.product;
  });

@ApiTags('Figures')
@Controller('v1/hot')
export class HotController {
  readonly #encoded = new LRUCache<string, HotPage & { bytes: Buffer }>({ maxSize: MOST_ENCODED_BYTES });

  constructor(
    @Inject(STORES) private readonly stores: Stores,
    @Inject(CONFIG) private readonly config: Config,
  ) {}

  @Get()
  @Documented('The products with the most events in a sliding window', hotReply)
  @SendsEncodedJson()
  async hot(@Query({ schema: hotQuery }) query: z.infer<typeof hotQuery>): Promise<Buffer> {
    const { live, catalogue } = this.stores;
    const window = this.#window(query.window);
    const end = windowEnd(window, await this.#instant(query.at));
    const { products } = await catalogue.view().catch(() => catalogue.lastView());
    const passes = filterTest(query.filter);

    // A filter or a cursor may pass over much of the list, so more is asked for until the page is full.
    for (let count = query.limit + 1; ; count *= WIDENING) {
      const ranked = await live.hot(window, end, count);
      const { items, next } = rankedPage(
        ranked.filter(([productId]) => passes(products.get(productId))),
        query,
      );
      if (next === undefined && ranked.length === count) continue;
      const page = items.map(([productId, score]) => ({ productId, score, product: products.get(productId) ?? null }));
      return this.#encode(window, end, { items: page, next });
    }
  }

  /** A page that has not changed since it was last sent is not encoded again. */
  #encode(window: HotWindow, end: number, page: HotPage): Buffer {
    const key = `${window.name} ${end} ${page.next ?? ''}`;
    const known = this.#encoded.get(key);
    if (known && isSamePage(known, page)) return known.bytes;
    const reply: HotReply = { window: window.name, start: isoTime(end - window.sizeMs), end: isoTime(end), ...page };
    const bytes = Buffer.from(JSON.stringify(reply));
    this.#encoded.set(key, { ...page, bytes }, { size: bytes.length });
    return bytes;
  }

  async #instant(at: number | undefined): Promise<number> {
    const { retainWindows } = this.config;
    if (at !== undefined && !retainWindows) return at;
    const streamTime = (await this.stores.live.streamTime()) ?? Date.now();
    if (at === undefined || !retainWindows || at >= streamTime - retainWindows.ms) return at ?? streamTime;
    throw new UsageError(`at: is older than windows are kept (retainWindows: ${retainWindows.text})`);
  }

  #window(name: string | undefined): HotWindow {
    const { hotWindows } = this.config;
    const window = hotWindows.find((candidate) => candidate.name === (name ?? candidate.name));
    if (window) return window;
    throw new UsageError(
      `window: ${quote(name)} is not configured; use ${hotWindows.map((one) => one.name).join(' or ')}`,
    );
  }
}
