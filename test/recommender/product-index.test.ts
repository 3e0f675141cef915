import fc from 'fast-check';
import { expect, it } from 'vitest';
import { nameTerms, contentFeaturesOf } from '../../services/recommender/product-index/features.js';
import { ProductIndex } from '../../services/recommender/product-index/product-index.js';
import { catalogueOf } from './memory-shop.js';

const drain = (iterator) => [...{ [Symbol.iterator]: () => iterator }];

it('splits a name that mixes scripts', () => {
  expect(nameTerms('ＵＳＢ保温杯, Glass cups')).toEqual(['usb', '保', '温', '保温', '杯', '温杯', 'glass', 'cup']);
});

function slowCosines(products, seedId) {
  const stocked = [...products.values()].filter(({ available }) => available);
  const allFeatures = stocked.flatMap(contentFeaturesOf);
  const having = (feature) => allFeatures.filter((other) => other === feature).length;
  const weigh = (features) =>
    features.filter(having).reduce((sum, t) => sum + Math.log(1 + stocked.length / having(t)) ** 2, 0);
  const own = contentFeaturesOf(products.get(seedId));
  return stocked.flatMap((other) => {
    const shared = weigh(contentFeaturesOf(other).filter((feature) => own.includes(feature)));
    return shared && other.id !== seedId
      ? [[other.id, shared / Math.sqrt(weigh(own) * weigh(contentFeaturesOf(other)))]]
      : [];
  });
}

it('equals the plain cosine after any run of changes', () => {
  const word = fc.constantFrom('wool', 'silk', 'hat', '围巾');
  const fields = fc.record({
    name: fc.array(word, { maxLength: 3 }).map((words) => words.join(' ')),
    available: fc.constantFrom(true, true, false),
    attributes: fc.record({ color: fc.constantFrom('red', 'blue') }),
  });
  const change = fc.tuple(fc.nat(11).map(String), fc.option(fields), fc.boolean());
  fc.assert(
    fc.property(fc.array(change, { maxLength: 60, size: 'max' }), (changes) => {
      const catalogue = catalogueOf([]);
      const { products } = catalogue;
      const index = new ProductIndex(catalogue);
      catalogue.watch((before, after) => index.follow(before, after));
      for (const [id, given, isRead] of changes) {
        if (given) catalogue.setProduct({ id, ...given });
        else catalogue.deleteProduct(id);
        if (isRead) index.neighbours(id);
      }
      for (const id of products.keys()) {
        const { articleIds, scores } = index.neighbours(id);
        const slow = slowCosines(products, id).map(([other, score]) => [other, expect.closeTo(score, 9)]);
        expect(new Map(articleIds.map((other, i) => [other, scores[i]]))).toEqual(new Map(slow));
      }
      const stocked = [...products.keys()].filter((id) => products.get(id).available);
      expect(drain(index.browse({ filter: [] }))).toEqual(stocked.sort());
    }),
    { seed: 5, numRuns: 40 },
  );
});

it('does bounded work on a large catalogue, and still finds what is rare', async () => {
  const many = Array.from({ length: 15_000 }, (_, i) => ({
    id: `p${i}`,
    name: 'mug',
    price: 5,
    attributes: { category: 'kitchen' },
  }));
  const catalogue = catalogueOf([
    ...many,
    { id: 'a', name: 'zebra mug' },
    { id: 'z1', name: 'zebra mug', price: 900 },
    { id: 'z2', name: 'mug', attributes: { color: 'gold' } },
  ]);
  const index = new ProductIndex(catalogue);
  await index.ready();
  expect(index.compare('a', 100).articleIds.length).toBeLessThanOrEqual(100);
  expect(index.neighbours('a').articleIds[0]).toBe('z1');
  expect(index.compare('a', 100, { filter: ['color:gold'] }).articleIds).toContain('z2');
  expect(drain(index.browse({ filter: [], minPrice: 800 }))).toEqual(['z1']);
  expect(drain(index.browse({ filter: [] }))).toHaveLength(10_000);
});
