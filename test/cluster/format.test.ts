import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { JOB_NAMES } from '../../jobs/index.js';
import { openStores, startJobs } from '../../services/bootstrap/open.js';
import { Servers } from '../../services/cluster/servers/servers.js';
import { FORMAT } from '../../services/cluster/state/manifest.js';
import { packagePath } from '../../services/platform/package-files.js';
import { eventually, scratchCluster } from '../support/cluster.js';
import { freshet, launch, serve } from '../support/command.js';
import { sampleShop, stock } from '../support/sample-shop.js';
import { expectCounted } from './expectations.js';
import { restoreSnapshot, takeSnapshot } from './snapshot.js';

// A fixture is a small cluster that was stopped with work in hand: of its events, some are applied, some have passed
// only log-import, and the rest wait in `con`. It is never written again once its format is released. For a new format:
// WRITE_FIXTURE=dist/services/cli/main.js npx vitest run --project cluster test/cluster/format

const FIXTURES = packagePath('test/fixtures/clusters');
const [APPLIED, IMPORTED, SENT] = [120, 160, 200];

async function writeFixture(program) {
  const cluster = scratchCluster();
  const options = { env: cluster.env, program };
  const sample = sampleShop({ events: SENT, days: 2 });
  await freshet(['setup'], options);
  const service = await serve([], options);
  const worker = launch(['jobs'], options);
  await stock(service, { ...sample, events: sample.events.slice(0, APPLIED) });
  await worker.stop();

  const input = sample.events
    .slice(APPLIED, IMPORTED)
    .map((event) => JSON.stringify(event))
    .join('\n');
  const running = [launch(['jobs', 'log-import'], options), launch(['import', 'events', '-'], { ...options, input })];
  const stats = { events: IMPORTED, lags: { 'log-import': 0 } };
  await eventually(async () => expect(await service.get('/v1/stats')).toMatchObject(stats));
  await Promise.all(running.map(({ stop }) => stop('SIGKILL')));
  await service.post('/v1/events', sample.events.slice(IMPORTED));
  await service.stop();

  const snapshot = await takeSnapshot(cluster.config());
  const { format } = JSON.parse(snapshot.rows.find(({ row }) => row === 'stamp').cells[0][1]);
  mkdirSync(FIXTURES, { recursive: true });
  writeFileSync(join(FIXTURES, `format-${format}.json.gz`), gzipSync(JSON.stringify({ sample, ...snapshot })));
  await cluster.drop();
}
if (process.env.WRITE_FIXTURE) await writeFixture(process.env.WRITE_FIXTURE);

/** A cluster as the fixture left it. What is passed to `using` is closed before the cluster is dropped. */
async function restored(name) {
  const { sample, ...snapshot } = JSON.parse(gunzipSync(readFileSync(join(FIXTURES, name))));
  const cluster = scratchCluster();
  await cluster.setUp();
  const servers = new Servers(cluster.config());
  const opened = [servers];
  onTestFinished(() => Promise.all(opened.map((one) => one.close())).then(cluster.drop));
  await restoreSnapshot(servers, snapshot);
  return { cluster, sample, manifests: servers.manifests, using: (one) => (opened.push(one), one) };
}

test('every format has a fixture', () => {
  expect(readdirSync(FIXTURES)).toEqual(Array.from({ length: FORMAT }, (_, i) => `format-${i + 1}.json.gz`));
});

test.for(readdirSync(FIXTURES))('workers take up the cluster of %s, with its records in flight', async (name) => {
  const { cluster, sample, manifests, using } = await restored(name);
  const before = await manifests.read();
  const service = await serve([], { env: cluster.env });
  using({ close: service.stop });
  await stock(service, { ...sample, events: [] });
  expect((await service.get('/v1/stats')).lags).toMatchObject({
    'log-import': SENT - IMPORTED,
    ranker: SENT - APPLIED,
  });
  expect(await manifests.read()).toEqual(before);

  (await Promise.all([1, 2].map(() => startJobs(cluster.config(), JOB_NAMES)))).forEach(using);
  await eventually(async () => expect(await service.get('/v1/stats')).toMatchObject({ lag: 0, deadLetters: 0 }));
  expect(await manifests.read()).toEqual({ ...before, format: FORMAT });
  await service.send(sample.events);
  await expectCounted(service, sample, sample.events, sample.events.slice(IMPORTED));
  const revenue = sample.events.reduce((sum, { value = 0 }) => sum + value, 0);
  expect((await service.get('/v1/analytics/overview')).current.revenue).toBe(revenue);
  const { items } = await service.get(`/v1/recommendations?userId=${encodeURIComponent(sample.events[0].userId)}`);
  expect(items.filter(({ reason }) => reason.signal && !reason.filler).length).toBeGreaterThan(5);
  expect(await using(await openStores(cluster.config())).upkeep.rebuild()).toEqual({ events: SENT });
  expect((await service.get('/v1/analytics/products')).total.revenue).toBe(revenue);
});

test('setup upgrades format 1, and logs it once', async () => {
  const { cluster, manifests } = await restored('format-1.json.gz');
  const before = await manifests.read();
  const runs = await Promise.all([1, 2].map(() => freshet(['setup'], { env: cluster.env })));
  expect(runs.map(({ code }) => code)).toEqual([0, 0]);
  expect(runs.filter(({ stderr }) => stderr.includes(`from format 1 to ${FORMAT}`))).toHaveLength(1);
  expect(await manifests.read()).toEqual({ ...before, format: FORMAT });
});

test('a process that takes events upgrades format 1', async () => {
  const { cluster, sample, manifests, using } = await restored('format-1.json.gz');
  const stores = using(await openStores(cluster.config()));
  expect((await manifests.read()).format).toBe(1);
  await stores.intake.submit({ events: sample.events.slice(0, 1), arrivedAt: Date.now() });
  await eventually(async () => expect((await manifests.read()).format).toBe(FORMAT));
});
