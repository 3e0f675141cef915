import { afterAll, beforeAll, expect, test } from 'vitest';
import { startShop } from '../support/shop.js';

let shop;
beforeAll(async () => void (shop = await startShop()));
afterAll(() => shop.close());

const resolved = async (...names) => {
  const { articles } = await shop.stores.catalogue.view();
  return names.map((name) => articles.resolve(name)).map((named) => named && [named.article.id, named.product?.id]);
};

test('other ids are stored once each, patched, cleared and bounded', async () => {
  await shop.post('/v1/products', { id: 'pen', otherIds: ['a', 7, 'a', '商品😀'] });
  expect((await shop.patch('/v1/products/pen', { price: 2 })).otherIds).toEqual(['a', '7', '商品😀']);
  await shop.patch('/v1/products/pen', { otherIds: ['b'] });
  expect(await resolved('a', 'b')).toEqual([undefined, ['pen', 'pen']]);
  expect(await shop.patch('/v1/products/pen', { otherIds: null })).not.toHaveProperty('otherIds');
  const otherIds = Array.from({ length: 101 }, (_, i) => `n${i}`);
  const { status, body } = await shop.request('PATCH', '/v1/products/pen', { otherIds });
  expect([status, JSON.stringify(body)]).toEqual([400, expect.stringContaining('otherIds: at most 100 ids')]);
});

test.each(['first', 'last'])('clashes are settled alike when the winner arrives %s', async (order) => {
  const [own, group, code] = ['own', 'group', 'code'].map((name) => `${name}-${order}`);
  const products = [
    { id: own },
    { id: `a-${order}`, groupId: group, otherIds: [own, code] },
    { id: `b-${order}`, groupId: own, otherIds: [group, code] },
  ];
  for (const product of order === 'first' ? products : products.toReversed()) await shop.post('/v1/products', product);
  expect(await resolved(own, group, code, `b-${order}`)).toEqual([
    [own, own],
    [group, undefined],
    [group, `a-${order}`],
    [`group:${own}`, `b-${order}`],
  ]);
  await shop.delete(`/v1/products/a-${order}`);
  await shop.delete(`/v1/products/${own}`);
  expect(await resolved(own, group, code)).toEqual([
    [own, undefined],
    [own, `b-${order}`],
    [own, `b-${order}`],
  ]);
});

test("an event gets its category by any name, but profile tags only by a product's own id", async () => {
  const size = (name, price) => ({
    id: `shirt-${name}`,
    groupId: 'shirt',
    name: `Linen shirt - ${name}`,
    price,
    otherIds: [`sku-${name}`],
    attributes: { category: 'tops', size: name },
  });
  await shop.post('/v1/products', [size('s', 20), size('m', 22), size('l', 40)]);
  await shop.restart();
  expect((await shop.stores.catalogue.view()).articles.get('shirt').summary).toEqual({
    id: 'shirt',
    groupId: 'shirt',
    name: 'Linen shirt',
    price: 22,
    available: true,
    attributes: { category: 'tops' },
  });
  const view = (userId) => ['shirt', 'sku-m', 'shirt-l'].map((productId) => ({ userId, productId, action: 'view' }));
  const views = async () =>
    (await shop.get('/v1/analytics/breakdown?by=category')).items.map(({ value, pv }) => [value, pv]);
  await shop.send(view('ann'));
  expect(await views()).toEqual([['tops', 3]]);
  expect((await shop.get('/v1/users/ann/profile')).items).toMatchObject([{ value: 'tops', count: 1 }]);

  await shop.patch('/v1/products/shirt-m', { groupId: null, otherIds: [], attributes: { category: 'sale' } });
  await shop.send(view('bob'));
  expect(await views()).toEqual([['tops', 5]]);
});
