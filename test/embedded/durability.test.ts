import { spawnSync } from 'node:child_process';
import { existsSync, rmSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { restore } from '../../services/embedded/upkeep/backup.js';
import { freshet, launch, serve } from '../support/command.js';
import { diskFullWhile, killedBefore } from '../support/faults.js';
import { answersOf, sampleShop, stock } from '../support/sample-shop.js';
import { scratchFolder, startShop } from '../support/shop.js';

const sample = sampleShop({ events: 1500 });
const batches = Array.from({ length: 15 }, (_, i) => sample.events.slice(i * 100, (i + 1) * 100));
const root = scratchFolder();
const original = join(root, 'original');
let answers;

async function answersIn(data, recompute = false) {
  const shop = await startShop({ data });
  if (recompute) await shop.recompute();
  return answersOf(shop, sample).finally(shop.close);
}

/** Runs a command, and kills it as soon as a file of this name changes in the folder. */
async function killedAt(folder, name, args) {
  const command = launch(args);
  const watcher = watch(folder, (_, changed) => changed === name && command.child.kill('SIGKILL'));
  await command.ended;
  watcher.close();
}

const expectKilled = async (args, fault) => expect((await freshet(args, fault)).code).toBe(null);

beforeAll(async () => {
  const shop = await startShop({ data: original });
  await stock(shop, sample);
  await shop.recompute();
  answers = await answersOf(shop, sample).finally(shop.close);
});
afterAll(() => rmSync(root, { recursive: true }));

test('a cache far smaller than the shop changes no answer', async () => {
  const shop = await startShop({ cacheMegabytes: 1 });
  await stock(shop, { ...sample, events: [] });
  for (const batch of batches) await shop.send(batch);
  await shop.recompute();
  expect(await answersOf(shop, sample).finally(shop.close)).toEqual(answers);
});

test('SIGKILL loses nothing acknowledged, and what is sent again counts once', async () => {
  const data = join(root, 'killed');
  const start = () => serve(['--data', data], { env: { FRESHET_CACHE_MEGABYTES: '1' } });
  let service = await start();
  await stock(service, { ...sample, events: [] });
  for (const [i, batch] of batches.entries()) {
    if (i % 6 === 5) {
      await Promise.all([service.send(batch).catch(() => undefined), service.stop('SIGKILL')]);
      service = await start();
    }
    await service.send(batch);
  }
  await service.stop('SIGKILL');
  expect(await answersIn(data, true)).toEqual(answers);
});

test.skipIf(spawnSync('prlimit', ['--version']).error)('a full disk is a 503, never a 202, and passes', async () => {
  const data = join(root, 'full');
  const service = await serve(['--data', data]);
  const limitFiles = (bytes) =>
    expect(spawnSync('prlimit', [`--pid=${service.child.pid}`, `--fsize=${bytes}:`]).status).toBe(0);
  await stock(service, { ...sample, events: batches[0] });
  limitFiles(8192);
  const refusal = await service.request('POST', '/v1/events', batches[1]);
  expect([refusal.status, refusal.headers.has('retry-after')]).toEqual([503, true]);
  expect((await service.request('POST', '/v1/products', { id: 'lost' })).status).toBe(503);
  expect((await service.request('GET', '/v1/events')).status).toBe(200);
  expect((await service.request('GET', '/ready')).status).toBe(503);
  expect((await service.get('/v1/stats')).events).toBe(100);

  limitFiles('unlimited');
  await service.send(batches.slice(1).flat());
  expect((await service.request('GET', '/ready')).status).toBe(200);
  await service.stop('SIGKILL');
  expect(await answersIn(data, true)).toEqual(answers);
});

test('a checkpoint that finds the disk full loses nothing, and events are refused until there is room', async () => {
  const [data, flag] = [join(root, 'full-segments'), join(root, 'is-full')];
  const service = await serve(['--data', data], diskFullWhile(flag, /\.seg$/));
  onTestFinished(() => service.stop('SIGKILL'));
  await stock(service, { ...sample, events: batches[0] });
  writeFileSync(flag, '');
  // A recompute starts with a checkpoint.
  expect((await service.request('POST', '/v1/recompute?wait=true')).status).toBe(503);
  expect((await service.request('POST', '/v1/events', batches[1])).status).toBe(503);
  expect((await service.request('GET', '/ready')).status).toBe(503);
  expect(await service.all('/v1/events')).toHaveLength(100);

  rmSync(flag);
  await service.send(batches.slice(1).flat());
  expect((await service.request('GET', '/ready')).status).toBe(200);
  await service.stop('SIGKILL');
  expect(await answersIn(data, true)).toEqual(answers);
});

test('a rebuild that is killed leaves the old tables, and can be run again', async () => {
  await expectKilled(['rebuild', '--data', original], killedBefore('write', /state-1.*\.seg$/, 5));
  expect(await answersIn(original)).toEqual(answers);
  expect((await freshet(['rebuild', '--data', original])).stdout).toContain('from 1,500 events');
  expect(existsSync(join(original, 'state-0'))).toBe(false);
  expect(await answersIn(original)).toEqual(answers);
});

test('backup while serving, then restore, give the same answers, also when each was killed first', async () => {
  const [backup, restored] = [scratchFolder(), scratchFolder()];
  await expectKilled(['backup', backup, '--data', original], killedBefore('rename', /store\.json$/));
  await expect(restore(backup, restored, false)).rejects.toThrow('is not a whole backup');
  const shop = await startShop({ data: original });
  expect((await freshet(['backup', backup, '--data', original])).code).toBe(0);
  expect((await freshet(['restore', backup, '--data', original, '--force'])).stderr).toContain('stop it first');
  await shop.close();

  await expectKilled(['restore', backup, '--data', restored], killedBefore('copy', /state-\d+$/));
  expect((await freshet(['recompute', '--data', restored])).stderr).toContain('run "freshet restore" again');
  expect((await freshet(['restore', backup, '--data', restored])).code).toBe(0);
  expect(await answersIn(restored)).toEqual(answers);
  expect(await freshet(['restore', backup, '--data', restored])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--force'),
  });
  for (const folder of [backup, restored]) rmSync(folder, { recursive: true });
});

test('export, then import, give the same answers, also when each was killed first', async () => {
  const [exported, data] = [scratchFolder(), scratchFolder()];
  await killedAt(exported, 'events.jsonl', ['export', exported, '--data', original]);
  expect((await freshet(['export', exported, '--data', original])).code).toBe(0);
  await killedAt(data, 'catalogue.mdb', ['import', 'shop', exported, '--data', data]);
  expect((await freshet(['import', 'shop', exported, '--data', data])).code).toBe(0);
  expect(await answersIn(data)).toEqual(answers);
  for (const folder of [exported, data]) rmSync(folder, { recursive: true });
});
