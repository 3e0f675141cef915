import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { recommendationQuery } from '../../schema/api/recommendations.js';
import { configSchema } from '../../schema/config/index.js';
import { Recommender } from '../../services/recommender/recommender.js';
import { sampleShop, stock } from '../support/sample-shop.js';
import { startShop } from '../support/shop.js';

const sample = sampleShop({ events: 400 });
const { time } = sample.events.at(-1);
const recommenders = [];
let shop;

beforeAll(async () => {
  shop = await startShop();
  await stock(shop, sample);
  // A crowd on cold connections and caches can pass the deadline, and a degraded page is never kept.
  await vi.waitFor(async () => expect((await crowd()('u1')).degraded).toBeUndefined(), 60_000);
});
afterAll(() => {
  for (const recommender of recommenders) recommender.close();
  return shop.close();
});

/** Asks for one user's page in a crowd of requests, twice, so that the answer is one that may be kept. */
function crowd(settings = {}) {
  const { reuseListsFor } = configSchema.parse(settings);
  const recommender = new Recommender(shop.stores, { ...shop.config, reuseListsFor });
  recommenders.push(recommender);
  const ask = (query) => recommender.recommend(recommendationQuery.parse({ hide: 'none', limit: '5', ...query }));
  return async (userId, query = {}) => {
    await Promise.all(Array.from({ length: 16 }, () => ask({ userId: 'passer-by' })));
    return ask({ userId, ...query });
  };
}
const idsOf = ({ items }) => items.map(({ productId }) => productId);

it('serves a page again under a new id, and only for the same question', async () => {
  const list = crowd();
  const [first, second] = [await list('u1'), await list('u1')];
  expect(second.items).toBe(first.items);
  expect(second.id).not.toBe(first.id);
  expect((await list('u2')).items).not.toBe(first.items);
  expect((await list('u1', { limit: '3' })).items).toHaveLength(3);
});

it.each([
  ['a dislike', (productId, userId) => shop.send([{ userId, productId, action: 'dislike', time }])],
  ['a rule', (productId) => shop.post('/v1/rules', { effect: 'hide', productId })],
  ['a product that sells out', (id) => shop.patch(`/v1/products/${encodeURIComponent(id)}`, { available: false })],
  ['a deleted product', (id) => shop.delete(`/v1/products/${encodeURIComponent(id)}`)],
])('obeys %s on the next request', async (_, change) => {
  const list = crowd();
  const [top] = idsOf(await list('u3'));
  await change(top, 'u3');
  expect(idsOf(await list('u3'))).not.toContain(top);
});

it.each([
  ['views something', (userId) => shop.send([{ userId, productId: 'p7', action: 'view', time }])],
  ['is tied to a visitor', (userId) => shop.post(`/v1/users/${userId}/aliases`, { id: 'u9' })],
  ['changes their record', (id) => shop.post('/v1/users', [{ id, sex: 'female', age: 110 }])],
  ['sees a new price', () => shop.patch('/v1/products/p8', { price: 999 })],
  ['sees a pin', () => shop.post('/v1/rules', { effect: 'pin', productId: 'p9' })],
])('ranks anew for a user who %s', async (_, change) => {
  const list = crowd();
  await shop.post('/v1/users', [{ id: 'u4', sex: 'male', age: 20 }]);
  const before = await list('u4');
  await change('u4');
  expect((await list('u4')).items).not.toBe(before.items);
});

it.each(['never', '1s'])('with reuseListsFor: %s, keeps no page for longer', async (reuseListsFor) => {
  const list = crowd({ reuseListsFor });
  const before = await list('u5');
  await expect.poll(async () => (await list('u5')).items === before.items, { timeout: 10_000 }).toBe(false);
});

it('ranks every request anew when there is no crowd', async () => {
  const recommender = new Recommender(shop.stores, shop.config);
  recommenders.push(recommender);
  const ask = () => recommender.recommend(recommendationQuery.parse({ userId: 'u6' }));
  expect((await ask()).items).not.toBe((await ask()).items);
});
