import { describe, expect, it } from 'vitest';
import { DAY_MS } from '../../schema/time.js';
import { IdSigner } from '../../services/attribution/signing.js';
import { startPartitions } from './partitions.js';

const START = Date.parse('2026-03-01');
const signer = new IdSigner('secret');
const listFor = (userId, strategy, more = {}) => signer.sign({ userId, strategy, servedAt: START, ...more });
const event = (userId, action, after, more) => ({ userId, productId: 'p', action, time: START + after, ...more });
const click = (strategy, after, userId = 'ann') =>
  event(userId, 'view', after, { recommendationId: listFor(userId, strategy) });
const buy = (after, more) => event('ann', 'buy', after, { value: 10, ...more });
const refund = (after, value) => event('ann', 'refund', after, { value });
const shown = (recommendationId, userId = '') => ({
  kind: 'impression',
  userId,
  recommendationId,
  productIds: ['p'],
  time: START,
});
const whole = { from: START, limit: 10 };

describe('a purchase is credited', () => {
  it.each([
    ['to the last click', [click('hot', 0), click('best', 1), buy(2)], { best: 10 }],
    ['at the very end of the window', [click('hot', 0), buy(7 * DAY_MS)], { hot: 10 }],
    ['not after the window', [click('hot', 0), buy(7 * DAY_MS + 1)], {}],
    ['not to a later click', [buy(0), click('hot', 1)], {}],
    ['not for another product', [click('hot', 0), buy(1, { productId: 'q' })], {}],
    ["not to another user's click", [click('hot', 0, 'bob'), buy(1)], {}],
    ['not to an id that is no list', [event('ann', 'view', 0, { recommendationId: 'r1.x' }), buy(1)], {}],
    ['less its refund, of either sign', [click('hot', 0), buy(1), refund(40 * DAY_MS, 3), refund(2, -4)], { hot: 3 }],
    [
      'less its refund, whatever was clicked since',
      [click('hot', 0), buy(1), click('best', 2), refund(3, 4)],
      { hot: 6 },
    ],
  ])('%s', async (_, events, expected) => {
    for (const order of [events, events.toReversed()]) {
      const shop = startPartitions({});
      for (const one of order) shop.submit({ events: [one] });
      const earners = (await shop.reports.results(whole)).strategies.filter(({ revenue }) => revenue);
      expect(Object.fromEntries(earners.map(({ strategy, revenue }) => [strategy, revenue]))).toEqual(expected);
    }
  });
});

describe('erasure', () => {
  function signedInShop() {
    const shop = startPartitions({});
    const list = listFor('visitor:1', 'best', { experiment: 't', arm: 'A' });
    shop.submit({
      events: [event('visitor:1', 'view', 0, { recommendationId: list }), buy(1)],
      controls: [shown(list, 'visitor:1'), { kind: 'alias', userId: 'ann', visitorId: 'visitor:1' }],
    });
    return shop;
  }
  const erase = (shop, ...userIds) => shop.submit({ controls: userIds.map((userId) => ({ kind: 'erasure', userId })) });
  const reportsOf = ({ reports }) =>
    Promise.all([reports.results(whole), reports.overview(whole), reports.funnel(whole)]);

  it.each([
    ['ann', 'visitor:1'],
    ['visitor:1', 'ann'],
  ])('of %s and then %s leaves no row that names them, and the totals as they were', async (first, second) => {
    const shop = signedInShop();
    const before = await reportsOf(shop);
    expect(before[0].total).toEqual({ impressions: 1, clicks: 1, purchases: 1, revenue: 10 });
    const naming = (userId) => shop.restart().filter((row) => new RegExp(`\\b${userId}\\b`).test(row));
    expect(naming(first)).not.toEqual([]);
    erase(shop, first);
    expect(naming(first)).toEqual([]);
    erase(shop, second);
    expect(naming(second)).toEqual([]);
    expect(await reportsOf(shop)).toEqual(before);
  });
});

it('forgets what was shown once no repeat can arrive', () => {
  const shop = startPartitions({});
  for (let day = 0; day < 30; day++) {
    shop.submit({ controls: [shown(listFor('', 'hot', { servedAt: START + day * DAY_MS }))] });
  }
  expect(shop.restart().filter((row) => row.startsWith('r_shown '))).toHaveLength(3);
});

it("keeps a heavy buyer's rows bounded, and their figures whole", async () => {
  const shop = startPartitions({});
  for (let batch = 0; batch < 12; batch++) {
    const purchases = Array.from({ length: 2000 }, (_, i) => buy(batch * 3000 + i + 1));
    shop.submit({ events: [click('hot', batch * 3000), ...purchases] });
  }
  expect((await shop.reports.results(whole)).total).toMatchObject({ purchases: 24_000, revenue: 240_000 });
  expect((await shop.reports.overview(whole)).current.orders).toBe(24_000);
  expect(Math.max(...shop.restart().map((row) => row.length))).toBeLessThan(200_000);
});
