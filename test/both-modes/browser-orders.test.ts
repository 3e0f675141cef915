import { afterAll, beforeAll, expect, it } from 'vitest';
import { startShop } from '../support/shop.js';

const KEYS = { adminKey: 'the-admin-key-0123456789', publicKey: 'the-public-key-0123456789' };

let shop;
let visitors = 0;

beforeAll(async () => {
  shop = await startShop(KEYS);
  await shop.post('/v1/products', { id: 'mug', price: 20 });
});
afterAll(() => shop.close());

const newVisitor = () => `visitor:${String(++visitors).padStart(32, '0')}`;
const asBrowser = (path, body) =>
  shop.request(body ? 'POST' : 'GET', path, body, { authorization: `Bearer ${KEYS.publicKey}` });
const claim = (userId, action, ...lines) =>
  asBrowser(
    '/v1/events?wait=true',
    lines.map((line) => ({ userId, productId: 'mug', action, ...line })),
  );

/** What the work adds to the shop's orders and revenue. */
async function added(work) {
  const figures = async () => (await shop.get('/v1/analytics/overview')).current;
  const before = await figures();
  await work();
  await shop.stores.intake.settle();
  const { orders, revenue } = await figures();
  return [orders - before.orders, revenue - before.revenue];
}

it("counts a browser's line for no more than its price, and its order for no less than nothing", async () => {
  expect(await added(() => claim(newVisitor(), 'buy', { value: 1e6 }))).toEqual([1, 20]);
  expect(await added(() => claim(newVisitor(), 'buy', { quantity: 1e6 }))).toEqual([1, 1000]);
  expect(await added(() => claim(newVisitor(), 'buy', { price: 1e6 }))).toEqual([1, 20]);
  expect(await added(() => claim(newVisitor(), 'buy', { value: -1e6 }))).toEqual([1, 0]);
  expect(await added(() => claim(newVisitor(), 'buy', { value: 20 }, { productId: 'voucher', value: -5 }))).toEqual([
    1, 15,
  ]);
  expect((await shop.get('/v1/orders?flag=capped')).items).toHaveLength(4);
});

it('counts an order once, after a reload and on a second device, with its two equal lines', async () => {
  const [laptop, line] = [newVisitor(), { orderId: '1001', value: 20 }];
  let time = Date.now();
  const report = (userId) => claim(userId, 'buy', { ...line, time: ++time }, { ...line, time });
  expect(await added(() => report(laptop))).toEqual([1, 40]);
  expect(await added(() => report(laptop).then(() => report(newVisitor())))).toEqual([0, 0]);
});

it("takes a browser's refund only against what that person bought", async () => {
  const [buyer, phone] = [newVisitor(), newVisitor()];
  await shop.post('/v1/orders?wait=true', { id: '1002', userId: 'ana', lines: [{ productId: 'mug', value: 18 }] });
  await claim(buyer, 'buy', { value: 20 });
  expect(await added(() => claim(newVisitor(), 'refund', { value: 9 }, { value: 9, orderId: '1002' }))).toEqual([0, 0]);
  expect(await added(() => claim(buyer, 'refund', { value: 15 }, { value: 1e6 }))).toEqual([0, -20]);
  expect(await added(() => claim(phone, 'refund', { value: 1e6, orderId: '1002' }))).toEqual([0, 0]);
  expect(await added(() => shop.post('/v1/users/ana/aliases', { id: phone }))).toEqual([0, -18]);
});

it('names no winner on the purchases of visitors that one client invents', async () => {
  const arms = [{ strategy: 'hot' }, { strategy: 'best' }];
  const { id } = await shop.post('/v1/experiments', { name: 'even', metric: 'revenue', arms });
  const lists = await Promise.all(
    Array.from({ length: 30 }, newVisitor).map(async (userId) => [
      userId,
      await shop.get(`/v1/recommendations?userId=${userId}`),
    ]),
  );
  await asBrowser(
    '/v1/impressions?wait=true',
    lists.map(([, list]) => ({ recommendationId: list.id, productIds: ['mug'] })),
  );
  for (const [userId, list] of lists.slice(0, 3)) await claim(userId, 'view', { recommendationId: list.id });
  expect((await shop.get('/v1/analytics/results')).total).toMatchObject({ impressions: 30, clicks: 3 });
  expect(await shop.get(`/v1/experiments/${id}`)).toMatchObject({ winner: null, arms: [{ users: 0 }, { users: 0 }] });
});

it("takes the first currency that is named for the shop's, and says so", async () => {
  const buy = (currency, value) => shop.send({ userId: 'ben', productId: 'mug', action: 'buy', currency, value });
  expect(await added(() => buy('EUR', 100).then(() => buy('JPY', 10_000)))).toEqual([2, 100]);
  expect((await shop.get('/v1/analytics/health')).items).toContainEqual(
    expect.objectContaining({ kind: 'currency', examples: ['EUR'] }),
  );
});

it("under confirm, counts a browser's purchase only once it is stated, and credits the browser's click", async () => {
  await shop.restart({ browserPurchases: 'confirm' });
  const visitor = newVisitor();
  const { id: recommendationId } = await shop.get('/v1/recommendations?placement=home');
  await claim(visitor, 'view', { recommendationId });
  expect(await added(() => claim(visitor, 'buy', { orderId: '1003', value: 20, source: 'flyer' }))).toEqual([0, 0]);
  expect((await shop.get('/v1/orders?flag=unconfirmed')).items).toMatchObject([{ id: '1003', status: 'unconfirmed' }]);

  const stated = { id: '1003', userId: 'cy', lines: [{ productId: 'mug', value: 17 }] };
  expect(await added(() => shop.post('/v1/orders', stated))).toEqual([1, 17]);
  expect(await shop.get('/v1/orders/1003')).toMatchObject({ userId: 'cy', credited: 17, flags: [] });
  expect((await shop.get('/v1/analytics/breakdown?by=source')).items).toMatchObject([{ value: 'flyer', revenue: 17 }]);
  expect((await shop.get('/v1/users/cy/export')).aliases).toEqual([]);
});
