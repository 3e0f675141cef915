import fc from 'fast-check';
import { Redis } from 'ioredis';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { hotListJob } from '../../jobs/hot-list/job.js';
import { windowEnd } from '../../jobs/hot-list/windows.js';
import { runJobs } from '../../jobs/runner/run-jobs.js';
import { MemoryRows } from '../../jobs/rows/memory-rows.js';
import { configSchema } from '../../schema/config/index.js';
import { UnavailableError } from '../../schema/errors.js';
import { byScore } from '../../schema/id.js';
import { DAY_MS, HOUR_MS, isoTime, MINUTE_MS } from '../../schema/time.js';
import { CatalogueMirror } from '../../services/ports/catalogue-mirror.js';
import { SearchIndices } from '../../services/storage/elasticsearch/search.js';
import { HotPublisher } from '../../services/cluster/control/hot-publisher.js';
import { RedisLive } from '../../services/storage/redis/live.js';
import { dropIndices, dropKeys } from '../support/drop.mjs';
import { AWKWARD_IDS, closing, scratchSettings, wireTo } from '../support/one-server.js';

const T = Date.UTC(2026, 2, 1, 10);
const END = T + 5 * MINUTE_MS;
const NO_ENRICHMENT = { product: () => undefined, user: () => undefined };

/** Real Redis before tables in memory, which the real jobs fill. */
function openShop() {
  const config = {
    ...configSchema.parse({ hotWindows: '15m/5m,2h/1h', timeZone: 'Asia/Kathmandu' }),
    ...scratchSettings(),
  };
  const shop = { config, window: config.hotWindows[0], rows: new MemoryRows(), log: [] };
  const tables = { read: async (compute) => compute(shop.rows) };
  const live = closing(new RedisLive(config, tables));
  const redis = new Redis(config.redisUrl);
  onTestFinished(() => dropKeys(config).finally(() => redis.disconnect()));
  const send = async (...views) => {
    const events = views.map(([productId, time = T]) => ({ userId: 'u', productId, action: 'view', time }));
    runJobs({ events, arrivedAt: T }, shop.rows, config, NO_ENRICHMENT, [hotListJob]);
    shop.log.push(...events);
    await Promise.all([live.countersChanged(), live.panesChanged(events.map(({ time }) => time))]);
  };
  const stored = async (name) => JSON.parse(await redis.hget(config.prefix + name, 'json'));
  return Object.assign(shop, { tables, live, send, stored });
}

function countedSlowly(log, { sizeMs }, end) {
  const counts = new Map();
  for (const { productId, time } of log) {
    if (time >= end - sizeMs && time < end) counts.set(productId, (counts.get(productId) ?? 0) + 1);
  }
  return [...counts].sort(byScore);
}

const randomViews = (seed, numRuns) =>
  fc.sample(fc.tuple(fc.constantFrom(...AWKWARD_IDS), fc.noBias(fc.integer({ min: T - HOUR_MS, max: T }))), {
    seed,
    numRuns,
  });

describe('hot lists and counters', () => {
  it('equal a slow count after each batch, in another process too', async () => {
    const { config, tables, send, log } = openShop();
    const reader = closing(new RedisLive(config, tables));
    for (let seed = 0; seed < 10; seed++) {
      await send(...randomViews(seed, 30));
      for (const window of config.hotWindows) {
        const end = windowEnd(window, T - 20 * MINUTE_MS);
        expect(await reader.hot(window, end, 5)).toEqual(countedSlowly(log, window, end).slice(0, 5));
      }
      expect(await reader.counters()).toMatchObject({ events: log.length, arrivals: [[T, log.length]] });
    }
  });

  it('are exact deeper than the stored list', async () => {
    const { live, send, log, window } = openShop();
    await send(...Array.from({ length: 1500 }, (_, i) => [`p${i % 1200}`]));
    for (const count of [1000, 1001, Infinity]) {
      expect(await live.hot(window, END, count)).toEqual(countedSlowly(log, window, END).slice(0, count));
    }
  });

  it('are not overwritten by a process that stalled after reading the tables', async () => {
    const { config, tables, live, send, stored } = openShop();
    await send(['p']);
    let resume;
    const stalling = {
      read: (compute) => tables.read(compute).then((old) => new Promise((go) => (resume = () => go(old)))),
    };
    const stalled = closing(new RedisLive(config, stalling)).counters();
    await vi.waitUntil(() => resume);
    await send(['p']);
    await live.counters();
    resume();
    expect((await stalled).events).toBe(1);
    expect((await stored('counters:now')).events).toBe(2);
  });

  it('come from Redis while the tables are down', async () => {
    const { config, live, send, window } = openShop();
    await send(['p']);
    await live.hot(window, END, 5);
    await live.panesChanged([]);
    const reader = closing(
      new RedisLive(config, { read: () => Promise.reject(new UnavailableError('hbase', 'down')) }),
    );
    expect(await reader.hot(window, END, 5)).toEqual([['p', 1]]);
    await expect(reader.hot(window, T, 5)).rejects.toThrow('hbase is unavailable');
  });

  it.each(['cut', 'silence'])('are unavailable when the wire is %s, and recover', async (fault) => {
    const { config, tables, send } = openShop();
    await send(['p']);
    const wire = await wireTo(config.redisUrl);
    const far = closing(new RedisLive({ ...config, redisUrl: wire.url }, tables));
    await far.counters();
    wire[fault]();
    await expect(far.counters()).rejects.toThrow(UnavailableError);
    expect((await far.health()).fault).toMatch(/^redis is unavailable/);
    wire.mend();
    await vi.waitFor(async () => expect((await far.counters()).events).toBe(1), 10_000);
  });
});

describe('the publisher', () => {
  async function openPublisher(shop) {
    const search = closing(new SearchIndices(shop.config));
    onTestFinished(() => dropIndices(shop.config));
    await search.setup();
    const catalogue = new CatalogueMirror();
    catalogue.setProduct({ id: '007', name: 'Lamp', available: true, attributes: {} });
    const publisher = new HotPublisher(shop.config, shop.live, shop.tables, search, { view: async () => catalogue });
    const expectEveryWindow = async () => {
      while (await publisher.publish());
      await search.topProducts.refresh();
      const indexed = (await search.topProducts.search({ size: 10_000 })).map(({ _id, _source }) => [_id, _source]);
      expect(new Map(indexed)).toEqual(
        new Map(shop.config.hotWindows.flatMap((window) => documentsOf(shop.log, window))),
      );
    };
    return { publisher, search, expectEveryWindow };
  }

  function documentsOf(log, window) {
    const latest = windowEnd(window, Math.max(...log.map(({ time }) => time)));
    const offsets = Array.from({ length: window.sizeMs / window.slideMs }, (_, i) => i * window.slideMs);
    const ends = new Set(log.flatMap(({ time }) => offsets.map((offset) => windowEnd(window, time) + offset)));
    return [...ends]
      .filter((end) => end <= latest)
      .flatMap((end) =>
        countedSlowly(log, window, end)
          .slice(0, 10)
          .map(([productid, times], i) => [
            `${window.name}:${end}:${i + 1}`,
            {
              productid,
              times,
              windowEnd: isoTime(end),
              window: window.name,
              rank: i + 1,
              name: productid === '007' ? 'Lamp' : productid,
            },
          ]),
      );
  }

  it('leaves no stale entry when late events correct windows, and fills windows as stream time reaches them', async () => {
    const shop = openShop();
    const { expectEveryWindow } = await openPublisher(shop);
    for (const views of [randomViews(1, 100), randomViews(2, 200), [['p', T + DAY_MS]]]) {
      await shop.send(...views);
      await expectEveryWindow();
    }
  });

  it('finds its work again and refills Redis after Redis has lost everything', async () => {
    const shop = openShop();
    const { publisher, expectEveryWindow } = await openPublisher(shop);
    await shop.send(['p']);
    await expectEveryWindow();
    await shop.send(['ancient', 0], ...Array.from({ length: 250 }, (_, i) => ['p', T - (i + 1) * HOUR_MS]));
    await dropKeys(shop.config);
    await publisher.publish();
    expect(await shop.stored(`hot:15m:${END}`)).toEqual([['p', 1]]);
    expect((await shop.stored('counters:now')).events).toBe(252);
    await expectEveryWindow();
  });

  it('keeps a window pending that changes while it is being written', async () => {
    const shop = openShop();
    const { search, publisher, expectEveryWindow } = await openPublisher(shop);
    await shop.send(['p']);
    const put = search.topProducts.put.bind(search.topProducts);
    vi.spyOn(search.topProducts, 'put').mockImplementationOnce((...all) => shop.send(['q']).then(() => put(...all)));
    await publisher.publish();
    await expectEveryWindow();
  });

  it('takes counts that have fallen in a rebuild', async () => {
    const shop = openShop();
    const { publisher, expectEveryWindow } = await openPublisher(shop);
    await shop.send(['p'], ['p'], ['erased']);
    await expectEveryWindow();
    Object.assign(shop, { rows: new MemoryRows(), log: [] });
    await shop.send(['p']);
    await publisher.republish();
    await expectEveryWindow();
    expect(await shop.stored(`hot:15m:${END}`)).toEqual([['p', 1]]);
  });
});
