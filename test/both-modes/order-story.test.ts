import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { toCsv } from '../../schema/csv.js';
import { DAY_MS, isoTime } from '../../schema/time.js';
import { Random } from '../../services/demo/random.js';
import { shuffled } from '../analytics/history.js';
import { startProcesses } from '../orders/real-shop.js';
import { SlowReading } from '../orders/slow-reading.js';
import { CATALOGUE, makeStory, SHOP } from '../orders/story.js';
import { freshet } from '../support/command.js';

// STORY_SEEDS=a,b,c tries further shops.
const SEEDS = process.env.STORY_SEEDS?.split(',') ?? ['a week'];
const PUBLIC_KEY = 'the-public-key-0123456789';
const SETTINGS = {
  FRESHET_ADMIN_KEY: 'the-admin-key-0123456789',
  FRESHET_PUBLIC_KEY: PUBLIC_KEY,
  FRESHET_CURRENCY: SHOP.currency,
  FRESHET_EXCHANGE_RATES: `USD=${SHOP.rates.USD}`,
  FRESHET_MAX_BROWSER_QUANTITY: SHOP.mostUnits,
  FRESHET_CREDIT_WINDOW: '3d',
};
const COLUMNS = {
  order_id: 'orderId',
  status: 'status',
  customer_id: 'userId',
  sku: 'productId',
  quantity: 'quantity',
  value: 'value',
  currency: 'currency',
};

/** Sends the story in a random order, a third of it twice, with two crashes. Only the exports keep their order. */
async function tell(shop, story, random) {
  const post = (path, body) => () => shop.service.post(path, body);
  const { id: recommendationId } = await shop.service.get('/v1/recommendations');
  const looks = story.looks.map(({ isClick, ...look }) => (isClick ? { ...look, recommendationId } : look));
  const twice = (items) => shuffled([...items, ...items.filter(() => random.chance(1 / 3))], random);
  const inBatches = (path, items) => {
    const [left, posts] = [twice(items), []];
    while (left.length) posts.push(post(path, left.splice(0, random.between(1, 30))));
    return posts;
  };
  const asBrowser = (events, i) => async () => {
    const body = events.map((event, place) => ({ ...event, id: `b${i}-${place}` }));
    const reply = await shop.service.request('POST', '/v1/events', body, { authorization: `Bearer ${PUBLIC_KEY}` });
    expect(reply.body.rejected).toEqual([]);
  };
  const exports = [...story.exports];
  async function importNext() {
    const rows = exports
      .shift()
      .map((row) => [...Object.values(COLUMNS).map((field) => row[field]), isoTime(row.time)]);
    const input = toCsv([[...Object.keys(COLUMNS), 'date'], ...rows]);
    expect(await freshet(['import', 'events', '-', '--action', 'buy'], { env: shop.env, input })).toMatchObject({
      code: 0,
    });
  }
  const steps = [
    ...inBatches(
      '/v1/events',
      [...looks, ...story.serverEvents].map((event, i) => ({ id: `e${i}`, ...event })),
    ),
    ...inBatches('/v1/orders', story.statements),
    ...twice(story.browserEvents.map(asBrowser)),
    ...twice(story.ties.map(({ userId, visitorId }) => post(`/v1/users/${userId}/aliases`, { id: visitorId }))),
    ...[importNext, importNext, shop.crash, shop.crash],
  ];
  for (const step of shuffled(steps, random)) await step();
  await vi.waitFor(async () => expect((await shop.service.get('/v1/stats')).lag).toBe(0), 120_000);
}

describe.each(SEEDS)('the shop of seed "%s"', (seed) => {
  const now = Date.now();
  const range = `from=${now - 8 * DAY_MS}&to=${now + DAY_MS}`;
  const report = (name) => shop.service.get(`/v1/analytics/${name}?${range}`);
  // The slow reading adds floats, and a part of a line is rounded to six decimals.
  const about = (figures) =>
    Object.fromEntries(
      Object.entries(figures).map(([name, value]) => [
        name,
        typeof value === 'number' ? expect.closeTo(value, 4) : value,
      ]),
    );
  let shop, slow;

  beforeAll(async () => {
    shop = await startProcesses(SETTINGS);
    await shop.service.post('/v1/products', CATALOGUE);
    const story = makeStory(seed, Date.now());
    slow = new SlowReading(story);
    await tell(shop, story, new Random(seed));
  }, 400_000);
  afterAll(() => shop.close());

  const CHECKS = {
    async 'orders, revenue and people, in all and by day'() {
      const { current, items, unconverted } = await report('overview');
      expect(current).toMatchObject(about(slow.headline()));
      expect(unconverted).toEqual([about({ currency: 'JPY', revenue: slow.yen() })]);
      for (const day of items)
        expect(day).toMatchObject(about(slow.headline(Date.parse(day.start), Date.parse(day.start) + DAY_MS)));
      expect((await report('funnel')).items).toEqual(slow.funnel());
    },
    async 'the product report'() {
      const { items, total } = await report('products');
      expect(items.map(({ articleId }) => articleId).sort()).toEqual(['mug', 'shirt', 'voucher', '灯']);
      expect(total.revenue).toBe((await report('overview')).current.revenue);
      for (const article of items) {
        expect(article).toMatchObject(about(slow.product(article.articleId)));
        for (const one of article.variants)
          expect(one).toMatchObject(about(slow.product(article.articleId, one.productId)));
      }
    },
    async 'each order, and the credit for it'() {
      const listed = await shop.service.all('/v1/orders?limit=7');
      expect(listed.map(({ time }) => time)).toEqual(
        listed
          .map(({ time }) => time)
          .sort()
          .reverse(),
      );
      expect(listed).toHaveLength(slow.orders.length);
      for (const expected of slow.orderList()) {
        const { ways, ...order } = listed.find(({ id }) => id === expected.id);
        const distinctWays = [...new Set(ways.map(({ way }) => way))];
        expect({ ...order, ways: distinctWays }).toMatchObject(about(expected));
      }
      expect((await report('results')).total.purchases).toBe(slow.creditedPurchases());
    },
  };

  it('has orders of every kind', () => {
    expect(Object.values(slow.headline()).every(Boolean) && slow.creditedPurchases() > 0).toBe(true);
    expect(new Set(slow.orders.map(({ ways }) => ways[0])).size).toBe(4);
    expect(slow.placed.length).toBeLessThan(slow.orders.length);
  });

  it.each(Object.keys(CHECKS))('agrees with the slow reading on %s', (name) => CHECKS[name]());

  it('still agrees after a rebuild', async () => {
    expect(await freshet(['rebuild'], { env: shop.env })).toMatchObject({ code: 0 });
    for (const check of Object.values(CHECKS)) await check();
  });
});
