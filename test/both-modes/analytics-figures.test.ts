import { afterAll, beforeAll, expect, it } from 'vitest';
import { experimentReport } from '../../schema/api/analytics-experiments.js';
import { liveSnapshot } from '../../schema/api/analytics-live.js';
import { results } from '../../schema/api/analytics-results.js';
import { breakdown, funnel, hotValues, overview, userReport } from '../../schema/api/analytics.js';
import { signerOf } from '../../services/attribution/signing.js';
import { compareArms, COMPARISONS } from '../analytics/comparisons.js';
import { deliveries, makeHistory, PRODUCTS, SETTINGS } from '../analytics/history.js';
import { Obvious } from '../analytics/obvious.js';
import { startShop } from '../support/shop.js';

const SHAPES = { overview, users: userReport, funnel, breakdown, hot: hotValues, results };

let shop, obvious, test;

const ask = async (name, query) =>
  SHAPES[name].parse(await shop.get(`/v1/analytics/${name}?${new URLSearchParams(query)}`));

beforeAll(async () => {
  shop = await startShop(SETTINGS);
  await shop.post('/v1/products', PRODUCTS);
  test = await shop.post('/v1/experiments', { name: 'test', arms: [{ strategy: 'hot' }, { strategy: 'best' }] });
  const signer = await signerOf(shop.stores.catalogue);
  const history = makeHistory('both modes', (label) => signer.sign(label), test.id);
  obvious = new Obvious(history, SETTINGS.timeZone);

  const batches = deliveries(history, 'both modes', 120);
  for (const [place, { kind, items }] of batches.entries()) {
    if (kind === 'alias') await shop.post(`/v1/users/${items[0].userId}/aliases`, { id: items[0].visitorId });
    else await shop.post(`/v1/${kind}s`, items);
    if (place === batches.length >> 1) await shop.restart();
  }
  await shop.stores.intake.settle();
});

afterAll(() => shop.close());

it.each(Object.keys(COMPARISONS))('%s', (name) => COMPARISONS[name](ask, obvious));

it("an A/B test's users and means", async () => {
  compareArms(experimentReport.parse(await shop.get(`/v1/experiments/${test.id}`)), obvious);
});

it("the big screen's figures", async () => {
  const today = [obvious.dayStart(obvious.streamTime), Infinity];
  const snapshot = liveSnapshot.parse(await shop.get('/v1/live/snapshot'));
  expect(snapshot).toMatchObject({
    events: obvious.events.length,
    lastHour: obvious.events.length,
    today: obvious.headline(...today),
    channels: obvious.breakdown('channel', ...today).items,
    categories: obvious.breakdown('category', ...today).items,
    funnel: obvious.funnel(...today),
  });
  expect(snapshot.before).toEqual(headlineOnly((await ask('overview', { from: today[0] })).before));
  expect(snapshot.hours.today.reduce((sum, { pv }) => sum + pv, 0)).toBe(snapshot.today.pv);
});

const headlineOnly = ({ from: _from, to: _to, ...headline }) => headline;

it("takes a field by the click record's name", async () => {
  const query = { from: '2024-01-01' };
  expect(await ask('breakdown', { ...query, by: 'browserType' })).toEqual(
    await ask('breakdown', { ...query, by: 'browser' }),
  );
});

it('gives the same results after a rebuild', async () => {
  await shop.stores.upkeep.rebuild();
  await COMPARISONS['results by strategy and placement'](ask, obvious);
  compareArms(await shop.get(`/v1/experiments/${test.id}`), obvious);
});

it('keeps the totals when a user is erased', async () => {
  const reports = () =>
    Promise.all(['overview', 'users', 'funnel', 'results'].map((name) => ask(name, { from: '2024-01-01' })));
  const before = await reports();
  await shop.delete('/v1/users/007');
  expect(await reports()).toEqual(before);
});
