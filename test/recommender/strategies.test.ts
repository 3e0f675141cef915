import { describe, expect, it } from 'vitest';
import { similarityTables } from '../../jobs/similarity/tables.js';
import { DAY_MS, HOUR_MS } from '../../schema/time.js';
import { NOON, memoryShop } from './memory-shop.js';

const plain = (...ids) => ids.map((id) => ({ id }));
const setRow = ({ rows }, table, key, scores) =>
  Object.entries(scores).forEach(([id, score]) => rows.edit(similarityTables[table], key).set(id, score));

describe('hot', () => {
  it('is the hour, then the day, then all time, then the catalogue', async () => {
    const shop = await memoryShop(plain('z', 'old', 'day', 'b', 'a', 'top', 'y'));
    shop.heat({ old: 50 }, NOON - 3 * DAY_MS);
    shop.heat({ day: 20 }, NOON - 3 * HOUR_MS);
    shop.heat({ b: 1, a: 1, top: 2 });
    const { items, next } = await shop.page({});
    expect(items.map(({ productId, score, reason }) => [productId, score, reason.text, reason.filler])).toEqual([
      ['top', 2, 'Hot in the last 1h', undefined],
      ['a', 1, 'Hot in the last 1h', undefined],
      ['b', 1, 'Hot in the last 1h', undefined],
      ['day', 0, 'Hot in the last 24h', true],
      ['old', 0, 'Popular in this shop', true],
      ['y', 0, 'From the catalogue', true],
      ['z', 0, 'From the catalogue', true],
    ]);
    expect(next).toBeUndefined();
  });

  it('uses the windows that a shop has in place of the hour and the day', async () => {
    const shop = await memoryShop([], { hotWindows: '60s/5s' });
    shop.heat({ a: 1 });
    expect((await shop.page({})).items).toMatchObject([{ productId: 'a', product: null, reason: { window: '60s' } }]);
  });

  it('follows a filter far down the list, in order', async () => {
    const ids = Array.from({ length: 300 }, (_, i) => `p${1000 + i}`);
    const shop = await memoryShop(ids.map((id, i) => ({ id, attributes: { color: i < 298 ? 'grey' : 'red' } })));
    shop.heat(Object.fromEntries(ids.map((id, i) => [id, i < 298 ? 3 : i - 297])));
    const { items } = await shop.page({ filter: 'color:red' });
    expect(items.map(({ productId, score }) => [productId, score])).toEqual([
      ['p1299', 2],
      ['p1298', 1],
    ]);
  });
});

it('hot-for-you reorders the hot products by the profile, and keeps their order for a stranger', async () => {
  const colors = { a: 'blue', b: 'green', c: 'red', liked: 'red' };
  const shop = await memoryShop(Object.entries(colors).map(([id, color]) => ({ id, attributes: { color } })));
  shop.send('ann', 'liked', 'buy');
  shop.heat({ b: 9, a: 8, c: 2 });
  const { items } = await shop.page({ strategy: 'hot-for-you', userId: 'ann' });
  expect(items.map(({ productId }) => productId)).toEqual(['c', 'b', 'a']);
  expect(items[0].reason).toMatchObject({ kind: 'attribute', attribute: 'color', value: 'red' });
  expect(items[1].reason.kind).toBe('hot');
  expect(await shop.ids({ strategy: 'hot-for-you', userId: 'nobody' })).toEqual(['b', 'a', 'c', 'liked']);
});

it.each([
  ['hot-history', 'px'],
  ['hot-profile', 'ps'],
])('%s sums the %s neighbours of the hot products, and names the closest', async (strategy, table) => {
  const shop = await memoryShop([{ id: 'h1' }, { id: 'h2', name: 'Kettle' }, ...plain('x', 'y')]);
  shop.heat({ h1: 2, h2: 1 });
  setRow(shop, table, 'h1', { y: 0.625, x: 0.25 });
  setRow(shop, table, 'h2', { x: 0.5 });
  expect((await shop.page({ strategy, limit: 3 })).items).toMatchObject([
    { productId: 'x', score: 0.75, reason: { signal: table, productId: 'h2', productName: 'Kettle' } },
    { productId: 'y', score: 0.625, reason: { productId: 'h1' } },
    { productId: 'h1', reason: { filler: true } },
  ]);
});

it.each([
  ['users-history', 'ux'],
  ['users-profile', 'us'],
  ['users-interest', 'ui'],
])('%s offers what the %s neighbours chose, without naming them', async (strategy, table) => {
  const shop = await memoryShop();
  for (const choice of ['near a', 'near both', 'far both', 'far b', 'stranger c']) shop.send(...choice.split(' '));
  setRow(shop, table, 'ann', { near: 0.5, far: 0.25 });
  const { items } = await shop.page({ strategy, userId: 'ann', limit: 3 });
  expect(items.map(({ productId, score }) => `${productId} ${score}`)).toEqual(['both 0.75', 'a 0.5', 'b 0.25']);
  expect(JSON.stringify(items)).not.toMatch(/near|far/);
});

describe('alike', () => {
  it('needs no events, and leaves out other sizes of the same article', async () => {
    const shop = await memoryShop([
      { id: 'seed', name: 'Wool scarf', groupId: 'g', attributes: { brand: 'Nord', color: 'red' } },
      { id: 'large', name: 'Wool scarf', groupId: 'g', attributes: { brand: 'Nord', color: 'red' } },
      { id: 'close', name: 'WOOL SCARFS', attributes: { brand: 'Nord', color: ['red', 'blue'] } },
      { id: 'far', name: 'Steel pan', attributes: { color: 'red' } },
      { id: 'apart', name: 'Desk lamp' },
    ]);
    expect((await shop.page({ strategy: 'alike', productId: 'seed', limit: 3 })).items).toMatchObject([
      { productId: 'close', reason: { text: 'Like Wool scarf (brand: Nord)' } },
      { productId: 'far', reason: { attribute: 'color', value: 'red' } },
      { productId: 'apart', reason: { filler: true } },
    ]);
  });

  it('reads Chinese names', async () => {
    const names = ['男士纯棉短袖T恤', '不锈钢保温杯', '女士真丝连衣裙', '纯棉短袖衬衫', '儿童保温杯500ml'];
    const shop = await memoryShop(names.map((name, i) => ({ id: `p${i}`, name })));
    expect(await shop.ids({ strategy: 'alike', productId: 'p0', limit: 1 })).toEqual(['p3']);
    expect(await shop.ids({ strategy: 'alike', productId: 'p1', limit: 1 })).toEqual(['p4']);
  });
});
