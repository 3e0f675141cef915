import { expect, it } from 'vitest';
import { measure } from '../../jobs/ranker/learning/features.js';
import { gather } from '../../jobs/ranker/gather.js';
import { SIGNALS } from '../../jobs/ranker/signals/index.js';
import { configSchema } from '../../schema/config/index.js';
import { replay } from '../../services/evaluate/evaluate.js';
import { scoreList } from '../../services/evaluate/scores.js';
import { ScratchShop } from '../../services/evaluate/scratch-shop.js';
import { splitLog } from '../../services/evaluate/split.js';
import { RequestQuery } from '../../services/recommender/strategies/best-query.js';
import { PLANTED } from './planted.js';

const config = configSchema.parse({});
const LIMIT = 10;
const NO_INDEX = { neighbours: () => ({ articleIds: [] }) };

/** The list that each signal would give by itself. */
function singleLists(shop, log, userId) {
  const request = { userIds: [userId], user: log.users.get(userId), articleIds: [], catalogue: shop.catalogue, config };
  const query = new RequestQuery({ ...request, contentIndex: NO_INDEX }, shop.rows);
  const { shortlist, values } = measure(gather(query, { ownLevel: 0 }));
  return SIGNALS.map((_, signal) =>
    shortlist.products
      .map((product, place) => [product, values[signal][place]])
      .sort((a, b) => b[1] - a[1])
      .slice(0, LIMIT)
      .map(([product]) => query.idOf(product)),
  );
}

const mostCommon = (items) =>
  items.toSorted((a, b) => items.filter((x) => x === b).length - items.filter((x) => x === a).length)[0];

it.each([
  ['hourly', /^trend-30m/, /^trending/],
  ['paths', /^next/, /^follows/],
  ['crossroads', /^next-after-two/, /^follows/],
  ['circles', /^similar-users|^near/, /^similar-users|^shared-shoppers/],
  ['categories', /^attributes/, /^alike|^attribute/],
  ['audiences', /^audience/, /^demographic/],
])('%s: keeps up with the signal that was planted, and names it', async (name, planted, reason) => {
  const log = PLANTED[name]();
  const shop = new ScratchShop(config, log);
  const singles = SIGNALS.map(() => 0);
  const kinds = [];
  let blend = 0;
  for await (const { step, lists } of replay(splitLog(log.events, 250), shop, { strategies: ['best'], limit: LIMIT })) {
    const ndcg = (list) => scoreList(list, step.trial.targets, LIMIT).ndcg;
    blend += ndcg(lists[0]);
    singleLists(shop, log, step.userId).forEach((list, signal) => (singles[signal] += ndcg(list)));
    if (kinds.length >= 40 || lists[0][0].startsWith('hub')) continue;
    kinds.push((await shop.list('best', { userId: step.userId, hide: 'seen', limit: 1 }))[0].reason.kind);
  }
  const most = Math.max(...singles);
  expect(SIGNALS[singles.indexOf(most)].name).toMatch(planted);
  // The best of 27 on the very cases scored is flattered by chance, hence the margin.
  expect(blend).toBeGreaterThan(0.95 * most);
  expect(mostCommon(kinds)).toMatch(reason);
});

it('ranks first what a user comes back to, when nothing is hidden', async () => {
  const log = PLANTED.staples();
  const shop = new ScratchShop(config, log);
  shop.apply(log.events);
  for (const user of [3, 17, 42]) {
    const items = await shop.list('best', { userId: `u${user}`, hide: 'none', limit: 3 });
    expect(items.map(({ productId }) => productId).sort()).toEqual([0, 1, 2].map((n) => `staple${user}-${n}`));
    expect(items[0].reason.kind).toBe('again');
  }
});

it('knows a user with no events by sex and age', async () => {
  const log = PLANTED.audiences();
  log.users.set('new', { id: 'new', sex: 'male', age: 47 });
  const shop = new ScratchShop(config, log);
  shop.apply(log.events);
  const items = await shop.list('best', { userId: 'new', exclude: ['door0', 'door1', 'door2'], limit: 2 });
  expect(items.map(({ productId }) => productId.slice(0, 4))).toEqual(['p1-2', 'p1-2']);
});

it('offers a product with no events to those who look at its like', async () => {
  const log = PLANTED.categories();
  log.products.set('fresh', { id: 'fresh', available: true, attributes: { category: 'c5', color: 'k5' } });
  const shop = new ScratchShop(config, log);
  shop.apply(log.events);
  const reasonOn = async (page, productId) =>
    (await shop.list('best', { productId: [page], limit: 20 })).find((item) => item.productId === productId)?.reason;
  expect(await reasonOn('p5', 'fresh')).toMatchObject({ productId: 'p5', attribute: 'category', value: 'c5' });
  expect(await reasonOn('p6', 'fresh')).toBeUndefined();
  expect(await reasonOn('fresh', 'p5')).toMatchObject({ productId: 'fresh', attribute: 'category', value: 'c5' });
});
