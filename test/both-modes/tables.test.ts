import { afterAll, beforeAll, expect, test } from 'vitest';
import { eventsOf, hotAt, interestOf, ranked, trafficOf } from '../support/obvious.js';
import { iso, sampleShop, seeded, stock } from '../support/sample-shop.js';
import { startShop } from '../support/shop.js';

const ZONE = 'Europe/Berlin';
const sample = sampleShop();
const { events } = sample;
let shop;

beforeAll(async () => {
  shop = await startShop({ timeZone: ZONE });
  await stock(shop, { ...sample, events: [] });
  // Each user's events stay in order, but the users come one after another, and some events come twice.
  const order = seeded(5).shuffled(sample.userIds);
  const arriving = events.toSorted((a, b) => order.indexOf(a.userId) - order.indexOf(b.userId));
  for (let at = 0; at < arriving.length; at += 200) await shop.post('/v1/events', arriving.slice(at, at + 260));
  await shop.stores.intake.settle();
});
afterAll(() => shop.close());

const pairs = async (kind, id, what) =>
  (await shop.all(`/v1/${kind}/${encodeURIComponent(id)}/${what}?limit=12`)).map((item) => [
    item.productId ?? item.userId ?? `${item.attribute}=${item.value}`,
    item.count ?? item.score,
  ]);

test("each user's history, interest and profile", async () => {
  for (const id of sample.userIds) {
    const productIds = eventsOf(events, 'userId', id).map(({ productId }) => productId);
    const tags = productIds.flatMap((productId) => {
      const { color, category } = sample.products.find((product) => product.id === productId)?.attributes ?? {};
      return color ? [`color=${color}`, ...[category].flat().map((value) => `category=${value}`)] : [];
    });
    expect(await pairs('users', id, 'history')).toEqual(ranked(productIds));
    expect(await pairs('users', id, 'profile')).toEqual(ranked(tags));
    expect(await pairs('users', id, 'interest')).toEqual(interestOf(events, id));
  }
});

test("each product's history and profile", async () => {
  for (const id of sample.productIds) {
    const userIds = eventsOf(events, 'productId', id).map(({ userId }) => userId);
    const tags = userIds.flatMap((userId) => {
      const user = sample.users.find((candidate) => candidate.id === userId);
      return user ? [`sex=${user.sex}`, `age=${Math.min(6, Math.floor(user.age / 10)) * 10}s`] : [];
    });
    const byId = (a, b) => Buffer.compare(Buffer.from(a[0]), Buffer.from(b[0]));
    expect(await pairs('products', id, 'history')).toEqual(ranked(userIds).sort(byId));
    expect(await pairs('products', id, 'profile')).toEqual(ranked(tags));
  }
});

test('the hot lists, now and at past moments', async () => {
  for (const window of shop.config.hotWindows) {
    for (const at of [undefined, ...events.filter((_, i) => i % 250 === 0).map(({ time }) => time)]) {
      const items = await shop.all(`/v1/hot?window=${window.name}&limit=15${at ? `&at=${iso(at)}` : ''}`);
      expect(items.map(({ productId, score }) => [productId, score])).toEqual(
        hotAt(events, window, at ?? events.at(-1).time),
      );
    }
  }
});

test('a filter applies before the hot list is cut', async () => {
  const isWanted = ({ attributes }) => attributes.color !== 'blue' && attributes.category.includes('tea');
  const wanted = sample.products.filter(isWanted).map(({ id }) => id);
  const { items } = await shop.get('/v1/hot?window=24h&limit=3&filter=color:red&filter=color:棕色&filter=category:tea');
  const all = hotAt(events, shop.config.hotWindows[1], events.at(-1).time).map(([id]) => id);
  expect(items.map(({ product }) => product.id)).toEqual(all.filter((id) => wanted.includes(id)).slice(0, 3));
});

test('traffic, in total and for a channel', async () => {
  for (const by of ['minute', 'hour', 'day', 'month']) {
    expect(await shop.all(`/v1/stats/traffic?by=${by}&limit=300`)).toEqual(trafficOf(events, by, ZONE));
  }
  const days = trafficOf(
    events.filter(({ channel }) => channel === 'app'),
    'day',
    ZONE,
  );
  const range = `from=${Date.parse(days[1].start) + 1}&to=${days[5].start}`;
  expect(await shop.all(`/v1/stats/traffic?by=day&channel=app&${range}`)).toEqual(days.slice(2, 5));
});

test('the totals', async () => {
  const streamTime = iso(events.at(-1).time);
  expect(await shop.get('/v1/stats')).toMatchObject({ events: 1500, lastHour: 1500, rejected: 0, lag: 0, streamTime });
});

test('the log can be searched, page by page', async () => {
  const [from, to] = [events[200].time, events[1200].time];
  const searches = [
    ['userId=a%2Fb', (event) => event.userId === 'a/b'],
    ['productId=007&action=purchase', (event) => event.productId === '007' && event.action === 'buy'],
    [
      `action=cart&from=${iso(from)}&to=${to}`,
      (event) => event.action === 'cart' && event.time >= from && event.time < to,
    ],
  ];
  for (const [query, isMatch] of searches) {
    const found = async () => (await shop.all(`/v1/events?limit=25&${query}`)).map(({ id }) => id).sort();
    await expect.poll(found, { timeout: 30_000 }).toEqual(
      events
        .filter(isMatch)
        .map(({ id }) => id)
        .sort(),
    );
  }
});
