import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { STRATEGY_NAMES } from '../../schema/api/recommendations.js';
import { isoTime } from '../../schema/time.js';
import { NOON, memoryShop } from './memory-shop.js';

const IDS = ['007', '7', 'a/b', '商品😀', '__proto__', ...'cdefghijklm'];
const id = fc.constantFrom(...IDS);
const color = fc.constantFrom('red', 'blue', 'a:b');
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined });
const fields = fc.record({
  id,
  available: fc.constantFrom(true, true, false),
  groupId: maybe(fc.constantFrom('g1', 'g2', 'c', undefined, undefined)),
  price: maybe(fc.nat(40)),
  attributes: fc.record({ color: fc.array(color, { maxLength: 2 }) }),
});
const scene = fc.record({
  products: fc.uniqueArray(fields, { selector: ({ id }) => id, maxLength: 14, size: 'max' }),
  events: fc.array(fc.tuple(fc.constantFrom('ann', 'bob'), id, fc.constantFrom('view', 'buy', 'dislike')), {
    size: 'max',
    maxLength: 20,
  }),
  rules: fc.array(fc.record({ effect: fc.constantFrom('pin', 'boost', 'bury', 'hide'), productId: id }), {
    maxLength: 3,
  }),
  query: fc.record({
    strategy: fc.constantFrom(...STRATEGY_NAMES),
    limit: fc.integer({ min: 1, max: 6 }),
    hide: fc.constantFrom('bought', 'seen', 'none'),
    productId: fc.array(id, { maxLength: 2 }),
    exclude: fc.array(id, { maxLength: 2 }),
    filter: fc.array(
      color.map((value) => `color:${value}`),
      { maxLength: 2 },
    ),
    maxPrice: fc.constantFrom(undefined, undefined, '25'),
  }),
});

it('pages through exactly what the rules allow, each article once, under every strategy', async () => {
  await fc.assert(
    fc.asyncProperty(scene, async ({ products, events, rules, query }) => {
      const shop = await memoryShop(products);
      events.forEach((event) => shop.send(...event));
      shop.setRules(...rules);
      const hiding = { none: ['dislike'], bought: ['dislike', 'buy'], seen: ['dislike', 'buy', 'view'] }[query.hide];
      const known = products.length
        ? products
        : events.flatMap(([, id, action]) => (action === 'dislike' ? [] : { id }));
      const pinned = products.length
        ? []
        : rules.flatMap((rule) => (rule.effect === 'pin' ? { id: rule.productId } : []));
      const unit = ({ id, groupId }) => (groupId ? `group ${groupId}` : id);
      const owner = (name) => products.find(({ id }) => id === name);
      const inGroup = (name) => products.filter(({ groupId }) => groupId === name);
      const unitOf = (name) => unit(owner(name) ?? inGroup(name)[0] ?? { id: name });
      const isAllowed = ({ id, groupId, available, price, attributes }) =>
        available !== false &&
        ![...query.productId, ...query.exclude].map(unitOf).includes(unitOf(id)) &&
        !events.some(
          ([user, product, action]) => user === 'ann' && unitOf(product) === unitOf(id) && hiding.includes(action),
        ) &&
        !rules.some(
          (rule) =>
            rule.effect === 'hide' && (rule.productId === id || (rule.productId === groupId && !owner(groupId))),
        ) &&
        (!query.filter.length || attributes?.color.some((value) => query.filter.includes(`color:${value}`))) &&
        (!query.maxPrice || price <= 25);

      const offered = [];
      let cursor;
      do {
        const { items, next } = await shop.page({ ...query, userId: 'ann', cursor });
        expect(items.length).toBeLessThanOrEqual(query.limit);
        offered.push(...items.map(({ productId, product }) => product ?? { id: productId }));
        cursor = next;
      } while (cursor);

      const units = offered.map(unit);
      expect(offered.every(isAllowed)).toBe(true);
      expect(new Set(units).size).toBe(units.length);
      expect(units).toEqual(expect.arrayContaining(known.filter(isAllowed).map(unit)));
      expect([...known, ...pinned].map(unit)).toEqual(expect.arrayContaining(units));
    }),
    { seed: 4, numRuns: 80 },
  );
});

it('offers products that the catalogue lacks only when told to', async () => {
  for (const [catalogueOnly, expected] of [
    [true, ['known']],
    [false, ['stray', 'known']],
  ]) {
    const shop = await memoryShop([{ id: 'known' }], { catalogueOnly });
    shop.heat({ stray: 1 });
    expect(await shop.ids()).toEqual(expected);
  }
});

/** Hot in the order a to f. The first three are shoes. */
async function sixProducts() {
  const shop = await memoryShop(
    [...'abcdef', 'cold'].map((id, i) => ({ id, attributes: { category: i < 3 ? 'shoes' : i < 6 ? 'hats' : 'bags' } })),
  );
  shop.heat({ a: 12, b: 11, c: 10, d: 9, e: 8, f: 7 });
  return shop;
}

describe('shop rules', () => {
  const shoes = { attribute: 'category', value: 'shoes' };
  const hats = { attribute: 'category', value: 'hats' };

  it.each([
    ['pin a product', [{ effect: 'pin', productId: 'cold', position: 2 }], 'a cold b c'],
    ['pin one that is there already', [{ effect: 'pin', productId: 'a', position: 3 }], 'b c a d'],
    ['pin two to one place', ['e', 'f'].map((productId) => ({ effect: 'pin', productId })), 'e f a b'],
    ['pin the best of an attribute', [{ effect: 'pin', ...hats }], 'd a b c'],
    [
      'pin an attribute that is not in the ranking',
      [{ effect: 'pin', attribute: 'category', value: 'bags' }],
      'cold a b c',
    ],
    ['boost', [{ effect: 'boost', ...hats, factor: 1.4 }], 'd a e b'],
    [
      'boost twice',
      [
        { effect: 'boost', ...hats },
        { effect: 'boost', productId: 'f' },
      ],
      'f d e a',
    ],
    [
      'bury below even the filler',
      [
        { effect: 'bury', ...shoes },
        { effect: 'hide', productId: 'd' },
      ],
      'e f cold a',
    ],
    [
      'hide, also from a pin',
      [
        { effect: 'hide', ...shoes },
        { effect: 'pin', productId: 'a' },
      ],
      'd e f cold',
    ],
    ['leave other placements alone', [{ effect: 'hide', ...shoes, placement: 'cart' }], 'a b c d'],
    ['hold for their own placement', [{ effect: 'hide', productId: 'b', placement: 'home' }], 'a c d e'],
  ])('%s', async (_, rules, expected) => {
    const shop = await sixProducts();
    shop.setRules(...rules);
    expect((await shop.ids({ limit: 4, placement: 'home' })).join(' ')).toBe(expected);
  });

  it('hold over [from, to)', async () => {
    const shop = await sixProducts();
    shop.setRules({ effect: 'hide', productId: 'a', from: isoTime(NOON), to: isoTime(NOON + 10) });
    const firsts = [];
    for (const ms of [-1, 0, 9, 10, 0]) firsts.push(...(await shop.ids({ limit: 1, now: NOON + ms })));
    expect(firsts).toEqual(['a', 'b', 'b', 'a', 'b']);
  });

  it('count a position across pages, and are named in the reason', async () => {
    const shop = await sixProducts();
    shop.setRules({ effect: 'pin', productId: 'cold', position: 4 });
    const { next } = await shop.page({ limit: 2 });
    expect((await shop.page({ limit: 2, cursor: next })).items).toMatchObject([
      { productId: 'c' },
      { productId: 'cold', reason: { kind: 'pinned', ruleId: 'r0' } },
    ]);
  });
});

it('keeps to maxPer through the filler, and offers the rest on the next page', async () => {
  const shop = await sixProducts();
  const { items, next } = await shop.page({ maxPer: 'category:2' });
  expect(items.map(({ productId }) => productId)).toEqual(['a', 'b', 'd', 'e', 'cold']);
  expect(await shop.ids({ maxPer: 'category:2', cursor: next })).toEqual(['c', 'f']);
});

it('neither repeats nor skips on the next page when the order has changed', async () => {
  const shop = await sixProducts();
  const { next } = await shop.page({ limit: 3 });
  shop.heat({ f: 50, e: 40 });
  expect(await shop.ids({ limit: 3, cursor: next })).toEqual(['f', 'e', 'd']);
  await expect(shop.page({ cursor: 'not a cursor' })).rejects.toThrow(/^cursor:/);
});
