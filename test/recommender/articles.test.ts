import { describe, expect, it } from 'vitest';
import { similarityTables } from '../../jobs/similarity/tables.js';
import { STRATEGY_NAMES } from '../../schema/api/recommendations.js';
import { DAY_MS } from '../../schema/time.js';
import { VIA_DISCOUNTED } from '../../schema/via.js';
import { memoryShop, NOON } from './memory-shop.js';

const SIZES = ['s', 'm', 'l'];
const sizesOf = (groupId, attributes = {}) =>
  SIZES.map((size) => ({
    id: `${groupId}-${size}`,
    groupId,
    otherIds: [`sku-${groupId}-${size}`],
    attributes: { ...attributes, size },
  }));
const articlesOf = (ids) => ids.map((id) => id.split('-')[0]);
const change = ({ catalogue }, id, fields) => catalogue.setProduct({ ...catalogue.products.get(id), ...fields });

/** So many shoppers, each with one event. `nameOf` gives the id that it names. */
function crowd(shop, count, nameOf, action = 'view', time = NOON, fields = {}) {
  for (let i = 0; i < count; i++) shop.send(`${nameOf(i)}/${action}/${i}`, nameOf(i), action, time, 1, fields);
}

describe('an article adds up over its names', () => {
  const names = ['shirt', 'shirt-s', 'shirt-m', 'sku-shirt-l'];

  it.each(STRATEGY_NAMES)('under %s, or its filler', async (strategy) => {
    const shop = await memoryShop([...sizesOf('shirt'), { id: 'mug' }, { id: 'cap' }]);
    const round = [
      'cap',
      'shirt',
      'cap',
      'mug',
      'shirt-s',
      'cap',
      'shirt-m',
      'cap',
      'mug',
      'sku-shirt-l',
      'cap',
      'cap',
    ];
    crowd(shop, 3 * round.length, (i) => round[i % round.length]);
    expect(articlesOf(await shop.ids({ strategy }))).toEqual(['cap', 'shirt', 'mug']);
  });

  it('among the all-time leaders, and from far down a hot list', async () => {
    const variants = Array.from({ length: 30 }, (_, i) => ({ id: `sock-${i}`, groupId: 'sock' }));
    const others = Array.from({ length: 80 }, (_, i) => ({ id: `p${i}` }));
    const shop = await memoryShop([...variants, ...others]);
    shop.heat(Object.fromEntries([...variants.map(({ id }) => [id, 1]), ...others.map(({ id }) => [id, 2])]));
    expect((await shop.page({ limit: 1 })).items).toMatchObject([{ productId: 'sock-0', score: 30 }]);
    shop.send('late', 'p0', 'dislike', NOON + 3 * DAY_MS);
    expect((await shop.page({ limit: 1 })).items).toMatchObject([{ productId: 'sock-0', reason: { kind: 'popular' } }]);
  });

  it('in what is bought together, and cites the id that was given', async () => {
    const shop = await memoryShop([...sizesOf('shirt'), ...sizesOf('tie'), { id: 'mug' }]);
    const order = (userId, ...ids) => ids.forEach((id) => shop.send(userId, id, 'buy'));
    for (const size of SIZES) order(`of-${size}`, `shirt-${size}`, `tie-${size}`);
    for (const userId of ['a', 'b']) order(userId, 'shirt-s', 'shirt-m', 'mug');
    for (const [given, cited] of [
      ['shirt', 'shirt'],
      ['shirt-l', 'shirt-l'],
      ['sku-shirt-l', 'shirt-l'],
    ]) {
      const { items } = await shop.page({ strategy: 'bought-together', productId: [given] });
      expect(items).toMatchObject([
        { product: { groupId: 'tie' }, score: 3, reason: { productId: cited } },
        { productId: 'mug', score: 2 },
      ]);
    }
  });

  it('in the neighbours of users and of hot products', async () => {
    const shop = await memoryShop([...sizesOf('shirt'), ...sizesOf('tie'), { id: 'mug' }]);
    for (const id of ['shirt-s', 'shirt-m']) shop.send('bob', id);
    shop.send('cat', 'sku-shirt-l');
    const link = (table, key, to) =>
      Object.entries(to).forEach((one) => shop.rows.edit(similarityTables[table], key).add(...one));
    link('ux', 'ann', { bob: 0.5, cat: 0.25 });
    link('px', 'shirt-s', { 'shirt-m': 1, 'tie-s': 0.25, mug: 0.5 });
    link('px', 'shirt-m', { 'tie-m': 0.5 });
    const scores = async (query) => (await shop.page(query)).items.map(({ score }) => score);
    expect(await scores({ strategy: 'users-history', userId: 'ann' })).toEqual([0.75, 0, 0]);
    expect(await scores({ strategy: 'hot-history' })).toEqual([0.75, 0.5, 0]);
  });

  it("in a shopper's profile", async () => {
    const shop = await memoryShop([...sizesOf('shirt', { category: 'tops' }), { id: 'mug' }]);
    shop.heat({ mug: 5 });
    shop.send('ann', 'shirt');
    expect(articlesOf(await shop.ids({ strategy: 'hot-for-you', userId: 'ann' }))).toEqual(['shirt', 'mug']);
  });

  it.each(names)('for hide, dislikes, exclude and the page, named as %s', async (name) => {
    const shop = await memoryShop([...sizesOf('shirt'), { id: 'mug' }]);
    for (const action of ['view', 'buy', 'dislike']) shop.send(action, name, action);
    const queries = [
      { userId: 'view', hide: 'seen' },
      { userId: 'buy' },
      { userId: 'dislike', hide: 'none' },
      { exclude: [name] },
      { productId: [name] },
    ];
    for (const query of queries) expect(await shop.ids({ ...query, strategy: 'best' })).toEqual(['mug']);
    expect(await shop.ids({ userId: 'view' })).toHaveLength(2);
  });
});

it('does not take a shared size for a likeness', async () => {
  const lone = { id: 'sock', attributes: { size: 'm' } };
  const shop = await memoryShop([...sizesOf('shirt', { brand: 'Nord' }), ...sizesOf('tie', { brand: 'Nord' }), lone]);
  const { items } = await shop.page({ strategy: 'alike', productId: ['shirt-m'] });
  expect(items).toMatchObject([
    { productId: 'tie-m', score: expect.closeTo(1), reason: { attribute: 'brand' } },
    { productId: 'sock', reason: { filler: true } },
  ]);
});

describe('the variant that is shown', () => {
  async function shirts() {
    const shop = await memoryShop([...sizesOf('shirt'), ...sizesOf('coat'), { id: 'mug' }]);
    crowd(shop, 9, () => 'shirt-s');
    crowd(shop, 3, () => 'sku-shirt-m', 'buy');
    crowd(shop, 2, () => 'shirt-l', 'buy');
    shop.heat({ mug: 5 });
    return { ...shop, first: async (query) => (await shop.ids(query))[0] };
  }

  it('is the best seller that is available and passes the filters', async () => {
    const shop = await shirts();
    expect(await shop.first()).toBe('shirt-m');
    expect(await shop.ids({ filter: ['size:s'] })).toEqual(['shirt-s', 'coat-s']);
    crowd(shop, 2, () => 'shirt-m', 'refund');
    expect(await shop.first()).toBe('shirt-l');
    change(shop, 'shirt-l', { available: false });
    expect(await shop.first()).toBe('shirt-m');
  });

  it('is the nearest to what the shopper bought, or else looked at', async () => {
    const shop = await shirts();
    shop.send('ann', 'coat-s', 'view', NOON, 4);
    expect(await shop.first({ userId: 'ann' })).toBe('shirt-s');
    shop.send('ann', 'sku-coat-l', 'buy');
    expect(await shop.first({ userId: 'ann' })).toBe('shirt-l');
    expect(await shop.first({ productId: ['coat-s'] })).toBe('shirt-s');
  });

  it('is no nearer for having the same stock count', async () => {
    const shop = await shirts();
    change(shop, 'shirt-l', { attributes: { size: 'l', stock: '4' } });
    change(shop, 'mug', { attributes: { stock: '4' } });
    expect(await shop.first({ productId: ['mug'] })).toBe('shirt-m');
  });

  it('gives way to another under maxPer', async () => {
    const shop = await shirts();
    shop.send('ann', 'coat-m');
    expect(await shop.ids({ userId: 'ann', maxPer: ['size:1'] })).toEqual(['shirt-m', 'mug', 'coat-l']);
  });

  it.each([
    [{ effect: 'hide', productId: 'sku-shirt-m' }, ['shirt-l', 'mug', 'coat-l']],
    [{ effect: 'hide', productId: 'shirt' }, ['mug', 'coat-l']],
    [{ effect: 'bury', productId: 'shirt-m' }, ['shirt-l', 'mug', 'coat-l']],
    [{ effect: 'bury', productId: 'shirt' }, ['mug', 'coat-l', 'shirt-m']],
    [{ effect: 'boost', productId: 'shirt', factor: 0.1 }, ['mug', 'shirt-m', 'coat-l']],
    [{ effect: 'boost', productId: 'shirt-s' }, ['shirt-s', 'mug', 'coat-l']],
    [{ effect: 'pin', productId: 'shirt', position: 2 }, ['mug', 'shirt-m', 'coat-l']],
    [{ effect: 'pin', productId: 'sku-coat-s' }, ['coat-s', 'shirt-m', 'mug']],
    [{ effect: 'pin', attribute: 'size', value: 's', position: 2 }, ['mug', 'shirt-s', 'coat-l']],
  ])('follows the rule %j', async (rule, expected) => {
    const shop = await shirts();
    shop.setRules(rule);
    expect(await shop.ids()).toEqual(expected);
  });

  it('follows a rule on its group when it joins that', async () => {
    const shop = await shirts();
    shop.setRules({ effect: 'hide', productId: 'shirt' });
    expect(await shop.ids()).toContain('mug');
    change(shop, 'mug', { groupId: 'shirt' });
    expect(await shop.ids()).toEqual(['coat-l']);
  });
});

describe('a discounted event', () => {
  async function pushed() {
    const products = ['kettle', 'mug', 'pushed', 'lid'].map((id) => ({ id }));
    const shop = await memoryShop([...products, ...sizesOf('shirt')]);
    crowd(shop, 5, () => 'kettle');
    for (const id of ['kettle', 'mug', 'shirt-s']) shop.send('real', id, 'buy');
    const lists = () =>
      Promise.all(STRATEGY_NAMES.map((strategy) => shop.page({ strategy, userId: 'ann', productId: ['mug'] })));
    const before = await lists();
    shop.rows.edit(similarityTables.ux, 'ann').add('bot0', 1);
    for (let i = 0; i < 60; i++) {
      for (const id of ['mug', 'pushed', 'shirt-m']) shop.send(`bot${i}`, id, 'buy', NOON, 1, { via: VIA_DISCOUNTED });
    }
    return { shop, before, lists };
  }

  it("changes nobody else's list, in any strategy or tier of filler", async () => {
    const { shop, before, lists } = await pushed();
    expect(await lists()).toEqual(before);
    shop.send('late', 'lid', 'dislike', NOON + 3 * DAY_MS);
    expect(await shop.ids()).toEqual(['kettle', 'mug', 'shirt-s', 'lid', 'pushed']);
  });

  it("shapes its own visitor's list", async () => {
    const { shop } = await pushed();
    for (let i = 0; i < 8; i++) ['lid', 'mug'].forEach((id, step) => shop.send(`u${i}`, id, 'view', NOON + step));
    const first = async () => (await shop.page({ strategy: 'best', userId: 'bot', hide: 'seen' })).items[0];
    expect((await first()).reason.productId).toBeUndefined();
    shop.send('bot', 'lid', 'view', NOON + 5, 1, { via: VIA_DISCOUNTED });
    expect(await first()).toMatchObject({ productId: 'mug', reason: { productId: 'lid' } });
  });
});
