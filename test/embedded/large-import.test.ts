import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { freshet } from '../support/command.js';
import { brokenJobs, diskFullWhile, killedBefore } from '../support/faults.js';
import { eventsOf, hotAt, ranked } from '../support/obvious.js';
import { answersOf, iso, sampleShop, stock } from '../support/sample-shop.js';
import { scratchFolder, startShop } from '../support/shop.js';

// An import is a bulk load from about its 4,000th event on: work is held back, and some jobs run on a second thread.

const sample = sampleShop({ seed: 4, events: 9000, days: 2 });
const BULK_FROM = 5000;
const marked = (productId, places) => places.map((i) => Object.assign(sample.events[i], { productId, action: 'view' }));
const [badForHistory, badForHotList] = [marked('x', [50, 8500, 8501]), marked('y', [8300, 8900, 8999])];

const root = scratchFolder();
const file = join(root, 'events.jsonl');
writeFileSync(file, sample.events.map((event) => JSON.stringify(event)).join('\n'));
afterAll(() => rmSync(root, { recursive: true }));

const importInto = (data, { env } = {}, cacheMegabytes = 600) =>
  freshet(['import', 'events', file, '--data', data], { env: { ...env, FRESHET_CACHE_MEGABYTES: cacheMegabytes } });

async function stockedShop(settings) {
  const shop = await startShop(settings);
  await stock(shop, { ...sample, events: [] });
  return shop;
}

async function stockedStore(name) {
  const data = join(root, name);
  await (await stockedShop({ data })).close();
  return data;
}

const outcomeOf = async (shop) => ({
  ...(await answersOf(shop, sample)),
  ranker: await shop.get('/v1/ranker'),
  overview: await shop.get('/v1/analytics/overview'),
  best: (await shop.get('/v1/recommendations?userId=u1&hide=none')).items,
});

const loggedEvents = async (shop) =>
  (await shop.all('/v1/events?limit=10000')).map(({ arrivedAt: _arrivedAt, ...event }) => event).reverse();

/** The shop must answer as one does that was posted the events of its log, in that order. */
async function expectSameAsPosted(shop) {
  const plain = await stockedShop();
  onTestFinished(plain.close);
  const events = await loggedEvents(shop);
  for (let at = 0; at < events.length; at += 1000) await plain.send(events.slice(at, at + 1000));
  expect(await outcomeOf(shop)).toEqual(await outcomeOf(plain));
}

test.for([1, 600])('into a service with %i MB of cache that is taking events', async (cacheMegabytes) => {
  const shop = await stockedShop({ cacheMegabytes });
  onTestFinished(shop.close);
  const others = sampleShop({ seed: 5, events: 500, days: 2 }).events;
  const posted = [];
  let result;
  void importInto(shop.config.data).then((ended) => (result = ended));
  while (!result) {
    const userId = `new${posted.length}`;
    const visit = ['view', 'cart'].map((action) => ({ ...others[0], userId, action }));
    const events = [others[posted.length % others.length], ...visit].map((event, i) => ({
      ...event,
      id: `posted${posted.length + i}`,
    }));
    posted.push(...events);
    await shop.send(events);
    expect((await shop.get(`/v1/users/${userId}/history`)).items).toMatchObject([{ count: 2 }]);
    expect((await shop.get(`/v1/users/${userId}/interest`)).items).toMatchObject([{ score: 1 }]);
  }
  expect(result.code).toBe(0);

  const ids = (await loggedEvents(shop)).map(({ id }) => id);
  expect(ids.toSorted()).toEqual([...sample.events, ...posted].map(({ id }) => id).sort());
  const duringBulkLoad = ids.slice(ids.indexOf(`e${BULK_FROM}`), ids.indexOf(sample.events.at(-1).id));
  expect(duringBulkLoad).toContainEqual(expect.stringMatching(/^posted/));
  await shop.restart();
  await expectSameAsPosted(shop);
});

test('one that is killed at each step of a checkpoint, or fills the disk, counts once when run again', async () => {
  const data = await stockedStore('interrupted');
  for (const fault of [
    killedBefore('write', /\.seg$/, 60),
    killedBefore('rename', /checkpoint\.json$/, 2),
    killedBefore('remove', /state-/),
  ]) {
    expect((await importInto(data, fault, 1)).code).toBe(null);
  }
  expect(await importInto(data, diskFullWhile(data, /state-0.*\.seg$/))).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^freshet: .*no space left on device/m),
  });
  expect((await importInto(data)).code).toBe(0);

  const shop = await startShop({ data });
  onTestFinished(shop.close);
  expect((await loggedEvents(shop)).map(({ id }) => id)).toEqual(sample.events.map(({ id }) => id));
  await expectSameAsPosted(shop);
});

test.for([1, 600])('with %i MB of cache, a job on either thread skips only what it throws on', async (megabytes) => {
  const data = await stockedStore(`broken-${megabytes}`);
  expect((await importInto(data, brokenJobs({ 'user-history': 'x', 'hot-list': 'y' }), megabytes)).code).toBe(0);
  const shop = await startShop({ data });
  onTestFinished(shop.close);

  const lettersOf = (job, events, thread) =>
    events.map(({ time, productId, action }) => {
      return { job, kind: 'event', time: iso(time), productId, action, error: `broken on the ${thread} thread` };
    });
  const letters = [...lettersOf('user-history', badForHistory, 'main'), ...lettersOf('hot-list', badForHotList, 'second')];
  expect(await shop.get('/v1/stats')).toMatchObject({ events: sample.events.length, deadLetters: letters.length });
  expect(await shop.all('/v1/dead-letters')).toEqual(expect.arrayContaining(letters));

  const without = (skipped) => sample.events.filter((event) => !skipped.includes(event));
  const inHistory = without(badForHistory);
  for (const productId of ['x', 'y', ...sample.productIds]) {
    const items = await shop.all(`/v1/products/${encodeURIComponent(productId)}/history?limit=1000`);
    const users = eventsOf(inHistory, 'productId', productId).map(({ userId }) => userId);
    expect(new Map(items.map(({ userId, count }) => [userId, count]))).toEqual(new Map(ranked(users)));
  }
  const { items } = await shop.get('/v1/hot?window=24h&limit=100');
  const window = shop.config.hotWindows.find(({ name }) => name === '24h');
  expect(items.map(({ productId, score }) => [productId, score])).toEqual(
    hotAt(without(badForHotList), window, sample.events.at(-1).time),
  );
});
