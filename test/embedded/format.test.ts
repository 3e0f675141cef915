import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { packagePath } from '../../services/platform/package-files.js';
import { FORMAT } from '../../services/embedded/folder/format.js';
import { answersOf, sampleShop, stock } from '../support/sample-shop.js';
import { scratchFolder, startShop } from '../support/shop.js';

// A fixture is a small store with what was put in it and what it answered. It is never written again once its format is
// released. For a new format: WRITE_FIXTURE=1 npx vitest run test/embedded/format

const FIXTURES = packagePath('test/fixtures/stores');
const MORE_PATHS = ['/v1/rules', '/v1/rejections', '/v1/analytics/overview', '/v1/analytics/breakdown?by=category'];

async function allAnswers(shop, sample) {
  const more = await Promise.all(MORE_PATHS.map(async (path) => [path, await shop.get(path)]));
  const { aliases } = await shop.get('/v1/users/u1/export');
  const { lessons } = await shop.get('/v1/ranker');
  return { ...(await answersOf(shop, sample)), ...Object.fromEntries(more), aliases, lessons };
}

async function writeFixture(folder) {
  const sample = sampleShop({ events: 200, days: 2 });
  const [shop, backup] = [await startShop(), scratchFolder()];
  await stock(shop, sample);
  await shop.post('/v1/users/u1/aliases', { id: 'visitor:tied' });
  await shop.post('/v1/rules', { effect: 'pin', productId: 'p1' });
  await shop.request('POST', '/v1/events', { userId: 'u1' });
  await shop.recompute();
  const expected = JSON.stringify({ sample, answers: await allAnswers(shop, sample) });
  await shop.stores.upkeep.backup(join(backup, 'store')).finally(shop.close);
  writeFileSync(join(backup, 'store', 'expected.json'), expected);
  mkdirSync(folder, { recursive: true });
  for (const name of readdirSync(join(backup, 'store'))) {
    writeFileSync(join(folder, `${name}.gz`), gzipSync(readFileSync(join(backup, 'store', name))));
  }
  rmSync(backup, { recursive: true });
}
if (process.env.WRITE_FIXTURE) await writeFixture(join(FIXTURES, `format-${FORMAT}`));

test('the current format has a fixture', () => {
  expect(readdirSync(FIXTURES)).toContain(`format-${FORMAT}`);
});

test.for(readdirSync(FIXTURES))('a store of %s opens whole, and goes on', async (name, { onTestFinished }) => {
  const data = scratchFolder();
  for (const file of readdirSync(join(FIXTURES, name))) {
    writeFileSync(join(data, file.replace(/\.gz$/, '')), gunzipSync(readFileSync(join(FIXTURES, name, file))));
  }
  const { sample, answers } = JSON.parse(readFileSync(join(data, 'expected.json'), 'utf8'));
  const shop = await startShop({ data });
  onTestFinished(() => shop.close().then(() => rmSync(data, { recursive: true })));

  expect(await allAnswers(shop, sample)).toMatchObject(answers);
  const { items } = await shop.get(`/v1/recommendations?userId=${encodeURIComponent(sample.events[0].userId)}`);
  expect(items.filter(({ reason }) => reason.signal && !reason.filler).length).toBeGreaterThan(5);
  const fresh = { ...sample.events.at(-1), id: 'after-the-upgrade' };
  expect(await shop.send([...sample.events, fresh])).toMatchObject({ accepted: 1, duplicates: sample.events.length });
});
