import { expect, it } from 'vitest';
import { NO_ENRICHMENT } from '../../jobs/log-import/job.js';
import { coOccurrences } from '../../jobs/ranker/state/co-occurrences.js';
import { userNumbers } from '../../jobs/ranker/state/numbering.js';
import { runJobs } from '../../jobs/runner/run-jobs.js';
import { configSchema } from '../../schema/config/index.js';
import { Random } from '../../services/demo/random.js';
import { replay } from '../../services/evaluate/evaluate.js';
import { scoreList } from '../../services/evaluate/scores.js';
import { ScratchShop } from '../../services/evaluate/scratch-shop.js';
import { splitLog } from '../../services/evaluate/split.js';
import { event, PLANTED, START } from './planted.js';

// With no groups in its catalogue, the ranker numbers each variant, as it did in every store of format 1.

const config = configSchema.parse({});
const SIZES = ['s', 'm', 'l'];
const LIMIT = 10;
const articleOf = (id) => id.split('~')[0];

function shopOf(articleIds, isGrouped) {
  const variants = [...new Set(articleIds)].flatMap((groupId) =>
    SIZES.map((size) => ({ id: `${groupId}~${size}`, available: true, attributes: {}, ...(isGrouped && { groupId }) })),
  );
  return new ScratchShop(config, { products: new Map(variants.map((one) => [one.id, one])), users: new Map() });
}

async function ndcgOf(shop, split) {
  const scores = [];
  for await (const { step, lists } of replay(split, shop, { strategies: ['best'], limit: 3 * LIMIT })) {
    scores.push(scoreList([...new Set(lists[0].map(articleOf))].slice(0, LIMIT), step.trial.targets, LIMIT).ndcg);
  }
  return scores.reduce((sum, score) => sum + score) / scores.length;
}

it('ranks no worse once variants that were counted apart are grouped', async () => {
  const random = new Random('sizes');
  const plain = PLANTED.circles().events.slice(0, 1200);
  const ids = plain.map(({ productId }) => productId);
  const events = plain.map((one) => ({ ...one, productId: `${one.productId}~${SIZES[random.between(0, 2)]}` }));
  const split = splitLog(events, 80, articleOf);
  const grouped = shopOf(ids, true);
  Object.assign(shopOf(ids, false), { rows: grouped.rows }).apply(split.past);
  const apart = await ndcgOf(shopOf(ids, false), split);
  expect(await ndcgOf(grouped, { ...split, past: [] })).toBeGreaterThan(apart);
});

it('hands earlier counts to the article once, and still erases their users', async () => {
  const shop = shopOf(['shirt', 'tie'], true);
  const orders = SIZES.flatMap((size) => ['shirt', 'tie'].map((id) => event(size, `${id}~${size}`, START, 'buy')));
  runJobs({ events: orders, arrivedAt: START }, shop.rows, config, NO_ENRICHMENT);
  const together = async () => (await shop.list('bought-together', { productId: ['shirt'] }))[0].score;
  expect(await together()).toBe(3);
  shop.apply([...orders, ...orders].map(({ productId }, i) => event(`later${i}`, productId, START + 1)));
  expect(await together()).toBe(3);

  const user = shop.rows.get(userNumbers, 'm').number;
  const controls = [{ kind: 'erasure', userId: 'm', time: START }];
  runJobs({ events: [], controls, arrivedAt: START }, shop.rows, config, NO_ENRICHMENT);
  expect([...shop.rows.all(coOccurrences).values()].flatMap((row) => row.listShoppers())).not.toContain(user);
});
