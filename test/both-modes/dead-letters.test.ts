import { afterAll, beforeAll, expect, test } from 'vitest';
import { visitorExpiry } from '../../jobs/log-import/tables.js';
import { TrafficCounter } from '../../jobs/log-import/traffic.js';
import { userHistoryJob } from '../../jobs/user-history/job.js';
import { Freshet } from '../../services/client/index.js';
import { logger } from '../../services/platform/logger.js';
import { eventsOf, interestOf, ranked, trafficOf } from '../support/obvious.js';
import { iso, sampleShop, stock } from '../support/sample-shop.js';
import { startShop } from '../support/shop.js';

const DEADLINE = { timeout: 60_000, interval: 200 };
const sample = sampleShop({ events: 600, days: 2 });
const skipped = [100, 101, 450].map((i) => Object.assign(sample.events[i], { productId: 'cursed', action: 'view' }));
const refused = [200, 599].map((i) => Object.assign(sample.events[i], { productId: 'refused' }));
const logged = sample.events.filter((event) => !refused.includes(event));
const mends = [];
let shop;

/** Makes a method do all of its work and then throw, whenever `isBad` says so of its arguments. */
function sabotage(owner, method, isBad) {
  const original = owner[method];
  owner[method] = function (...values) {
    const result = original.apply(this, values);
    if (isBad(...values)) throw new Error(`${method} is broken`);
    return result;
  };
  mends.push(() => (owner[method] = original));
}
const mend = () => mends.splice(0).forEach((undo) => undo());

const pairs = async (path, key, value) =>
  new Map((await shop.all(`${path}?limit=1000`)).map((item) => [item[key], item[value]]));

/** user-history has applied `inHistory`, and the other jobs `inOthers`. */
async function expectTables(inHistory, inOthers) {
  for (const userId of sample.userIds) {
    const path = `/v1/users/${encodeURIComponent(userId)}`;
    const products = eventsOf(inHistory, 'userId', userId).map(({ productId }) => productId);
    expect(await pairs(`${path}/history`, 'productId', 'count')).toEqual(new Map(ranked(products)));
    expect(await pairs(`${path}/interest`, 'productId', 'score')).toEqual(new Map(interestOf(inOthers, userId)));
  }
  for (const productId of ['cursed', 'refused', ...sample.productIds]) {
    const users = eventsOf(inHistory, 'productId', productId).map(({ userId }) => userId);
    const path = `/v1/products/${encodeURIComponent(productId)}/history`;
    expect(await pairs(path, 'userId', 'count')).toEqual(new Map(ranked(users)));
  }
  expect(await shop.all('/v1/stats/traffic?by=hour')).toEqual(trafficOf(inOthers, 'hour'));
}

beforeAll(async () => {
  shop = await startShop({ retainIdleVisitors: '365d' });
  logger.level = 'fatal';
  sabotage(userHistoryJob, 'onEventsByKey', (events) => events.some(({ productId }) => productId === 'cursed'));
  sabotage(userHistoryJob, 'onControl', ({ kind, userId }) => kind === 'erasure' && userId === 'stubborn');
  sabotage(TrafficCounter.prototype, 'count', ({ productId }) => productId === 'refused');
  sabotage(visitorExpiry, 'erase', (_, userId) => userId === 'visitor:stubborn');
  await stock(shop, sample);
});
afterAll(() => (mend(), shop.close()));

test('only the job that threw skips an event, and keeps none of its changes', async () => {
  await expectTables(
    logged.filter((event) => !skipped.includes(event)),
    logged,
  );
});

test('dead letters are counted, listed newest first, and exported as a metric', async () => {
  const letters = skipped.toReversed().map(({ time }) => ({
    job: 'user-history',
    kind: 'event',
    time: iso(time),
    productId: 'cursed',
    action: 'view',
    error: 'onEventsByKey is broken',
  }));
  expect(await shop.get('/v1/stats')).toMatchObject({ deadLetters: 3, lag: 0 });
  expect(await shop.all('/v1/dead-letters?limit=2')).toEqual(letters);
  expect((await new Freshet({ url: shop.url }).deadLetters().next()).value).toEqual(letters[0]);
  expect(await shop.get('/metrics')).toContain('freshet_job_dead_letters{job="user-history"} 3');
});

test('an event on which log-import throws is rejected, and not logged', async () => {
  expect(await shop.get('/v1/stats')).toMatchObject({ events: logged.length, rejected: 2 });
  const rejection = {
    reason: 'log-import failed: count is broken',
    origin: 'log-import',
    input: expect.stringContaining('"refused"'),
  };
  await expect.poll(() => shop.all('/v1/rejections'), DEADLINE).toMatchObject([rejection, rejection]);
  const loggedIds = async () => (await shop.all('/v1/events?limit=1000')).map(({ id }) => id).sort();
  await expect.poll(loggedIds, DEADLINE).toEqual(logged.map(({ id }) => id).sort());
});

test('a rebuild sets the same events aside, and applies them once the job is mended', async () => {
  await shop.stores.upkeep.rebuild();
  expect(await shop.get('/v1/stats')).toMatchObject({ deadLetters: 3, rejected: 2 });
  await expectTables(
    logged.filter((event) => !skipped.includes(event)),
    logged,
  );

  mends.shift()();
  await shop.stores.upkeep.rebuild();
  expect(await shop.get('/v1/stats')).toMatchObject({ deadLetters: 0, rejected: 2 });
  expect(await shop.all('/v1/dead-letters')).toEqual([]);
  await expectTables(logged, logged);
});

test('an erasure is skipped only by the job that threw on it, even if that was log-import', async () => {
  const { time } = sample.events.at(-1);
  const userIds = ['stubborn', 'visitor:stubborn', 'willing'];
  await shop.send(
    userIds.flatMap((userId) => ['view', 'cart'].map((action) => ({ userId, productId: 'p1', action, time }))),
  );
  const controls = userIds.map((userId, i) => ({ kind: 'erasure', userId, time: time + i }));
  await shop.stores.intake.submit({ events: [], controls, arrivedAt: Date.now() }, { wait: true });

  expect(await shop.all('/v1/dead-letters')).toEqual([
    { job: 'log-import', kind: 'erasure', time: iso(time + 1), error: 'erase is broken' },
    { job: 'user-history', kind: 'erasure', time: iso(time), error: 'onControl is broken' },
  ]);
  const holding = async (table) => {
    const lists = await Promise.all(userIds.map((userId) => shop.all(`/v1/users/${userId}/${table}`)));
    return userIds.filter((_, i) => lists[i].length);
  };
  expect(await holding('history')).toEqual(['stubborn']);
  expect(await holding('interest')).toEqual([]);
  expect((await pairs('/v1/products/p1/history', 'userId', 'count')).get('stubborn')).toBe(2);
});

test('DELETE takes a user out of the log and the tables although log-import throws', async () => {
  const userId = 'visitor:stubborn';
  await shop.send({ userId, productId: 'p2', action: 'view', time: sample.events.at(-1).time });
  expect(await shop.all(`/v1/users/${userId}/history`)).toHaveLength(1);
  await shop.delete(`/v1/users/${userId}`);

  expect(await shop.all('/v1/dead-letters')).toHaveLength(3);
  expect(await shop.all(`/v1/users/${userId}/history`)).toEqual([]);
  expect((await pairs('/v1/products/p2/history', 'userId', 'count')).has(userId)).toBe(false);
  await expect.poll(() => shop.all(`/v1/events?userId=${userId}`), DEADLINE).toEqual([]);
});
