import { readdirSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FORMAT } from '../../services/embedded/folder/format.js';
import { sampleShop, stock } from '../support/sample-shop.js';
import { scratchFolder, startShop } from '../support/shop.js';
import { allAnswers, FIXTURES, packFixture, unpackFixture } from '../support/store-fixtures.js';

// A fixture is never written again once its format is released.
// For a new format: WRITE_FIXTURE=1 npx vitest run --project embedded test/embedded/format

async function writeFixture(name) {
  const sample = sampleShop({ events: 200, days: 2 });
  const [shop, backup] = [await startShop(), scratchFolder()];
  await stock(shop, sample);
  await shop.post('/v1/users/u1/aliases', { id: 'visitor:tied' });
  await shop.post('/v1/rules', { effect: 'pin', productId: 'p1' });
  await shop.request('POST', '/v1/events', { userId: 'u1' });
  await shop.recompute();
  const answers = await allAnswers(shop, sample);
  await shop.stores.upkeep.backup(backup).finally(shop.close);
  packFixture(name, backup, { sample, answers });
  rmSync(backup, { recursive: true });
}
if (process.env.WRITE_FIXTURE) await writeFixture(`format-${FORMAT}`);

test('the current format has a fixture', () => {
  expect(readdirSync(FIXTURES)).toContain(`format-${FORMAT}`);
});

test.for(readdirSync(FIXTURES))('a store of %s opens whole, and goes on', async (name, { onTestFinished }) => {
  const { data, sample, answers } = unpackFixture(name);
  const shop = await startShop({ data });
  onTestFinished(shop.close);

  expect(await allAnswers(shop, sample)).toMatchObject(answers);
  await shop.restart();
  expect(await allAnswers(shop, sample)).toMatchObject(answers);
  const { items } = await shop.get(`/v1/recommendations?userId=${encodeURIComponent(sample.events[0].userId)}`);
  expect(items.filter(({ reason }) => reason.signal && !reason.filler).length).toBeGreaterThan(5);
  const fresh = { ...sample.events.at(-1), id: 'after-the-upgrade' };
  expect(await shop.send([...sample.events, fresh])).toMatchObject({ accepted: 1, duplicates: sample.events.length });
  expect((await shop.all('/v1/events?limit=10000')).map(({ id }) => id).sort()).toEqual(
    [...sample.events, fresh].map(({ id }) => id).sort(),
  );
});

test('a store of format 1 asks for a rebuild, which lists its orders', async ({ onTestFinished }) => {
  const shop = await startShop({ data: unpackFixture('format-1').data });
  onTestFinished(shop.close);
  const isDue = async () => (await shop.get('/v1/analytics/health')).items.some(({ cause }) => cause === 'upgrade');
  const { orders, revenue } = (await shop.get('/v1/analytics/overview')).current;
  expect(await isDue()).toBe(true);
  await shop.stores.upkeep.rebuild();
  expect(await isDue()).toBe(false);
  expect(await shop.all('/v1/orders')).toHaveLength(orders);
  expect((await shop.get('/v1/analytics/products')).total.revenue).toBe(revenue);
});
