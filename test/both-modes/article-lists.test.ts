import { afterAll, beforeAll, expect, test } from 'vitest';
import { VIA_DISCOUNTED } from '../../schema/via.js';
import { startShop } from '../support/shop.js';

let shop;
beforeAll(async () => void (shop = await startShop()));
afterAll(() => shop.close());

const time = Date.now();
const sizesOf = (groupId) =>
  ['s', 'm', 'l'].map((size) => ({
    id: `${groupId}-${size}`,
    groupId,
    otherIds: [`${groupId}/${size}`],
    attributes: { size },
  }));
const items = async (query) => (await shop.get(`/v1/recommendations?${query}`)).items;
const ids = async (query) => (await items(query)).map(({ productId }) => productId);
const buys = (...names) =>
  names.map((productId, i) => ({ userId: `${productId}#${i}`, productId, action: 'buy', time }));

test('lists count by article, and show the variant that suits the shopper', async () => {
  await shop.post('/v1/products', [...sizesOf('shirt'), ...sizesOf('coat'), { id: 'mug' }, { id: 'pushed' }]);
  await shop.send(buys('shirt-s', 'mug', 'shirt/m', 'mug', 'shirt', 'shirt-m', 'mug', 'shirt/l'));
  await shop.send([{ userId: 'ann', productId: 'coat/l', action: 'buy', time }]);
  for (const strategy of ['best', 'hot']) {
    expect(await ids(`strategy=${strategy}&limit=2`)).toEqual(['shirt-m', 'mug']);
    expect(await ids(`strategy=${strategy}&userId=ann`)).toEqual(['shirt-l', 'mug', 'pushed']);
  }
  expect((await shop.get('/v1/hot')).items[0]).toMatchObject({ productId: 'mug', score: 3 });
});

test('discounted events count in /v1/hot, and in no list of others', async () => {
  const before = await items('strategy=hot');
  const events = buys(...Array(20).fill('pushed'), 'mug', 'mug', 'mug').map((one) => ({ ...one, via: VIA_DISCOUNTED }));
  await shop.stores.intake.submit({ events, arrivedAt: time }, { wait: true });
  expect((await shop.get('/v1/hot')).items[0]).toMatchObject({ productId: 'pushed', score: 20 });
  expect(await items('strategy=hot')).toEqual(before);
  expect(await ids('limit=2')).toEqual(['shirt-m', 'mug']);
});

test('a changed group counts from then on, and for the past after a rebuild', async () => {
  const order = (userId, ...names) => names.map((productId) => ({ userId, productId, action: 'buy', time }));
  const together = async () => (await items('strategy=bought-together&productId=coat')).filter(({ score }) => score);
  await shop.send(order('bob', 'shirt-s', 'mug'));
  await shop.patch('/v1/products/shirt-s', { groupId: 'coat' });
  await shop.send(order('cat', 'shirt/s', 'mug'));
  expect(await together()).toMatchObject([{ productId: 'mug', score: 1 }]);
  await shop.stores.upkeep.rebuild();
  await expect.poll(together, { timeout: 10_000 }).toMatchObject([{ productId: 'mug', score: 2 }]);
});
