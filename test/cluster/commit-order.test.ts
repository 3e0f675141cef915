import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { jsonTable, summed, tallyTable } from '../../jobs/rows/table.js';
import { FreshetError, UnavailableError } from '../../schema/errors.js';
import { logger } from '../../services/platform/logger.js';
import { Hbase } from '../../services/storage/hbase/client.js';
import { placeOf } from '../../services/storage/hbase/layout.js';
import { bisecting } from '../../jobs/runner/steps.js';
import { applyStep } from '../../services/cluster/commit/apply.js';
import { CacheBudget, RowCache } from '../../services/cluster/commit/row-cache.js';
import { writeChanges } from '../../services/cluster/commit/row-changes.js';
import { Task } from '../../services/cluster/commit/task.js';
import { Servers } from '../../services/cluster/servers/servers.js';
import { eventually, scratchCluster } from '../support/cluster.js';

// A task against the real HBase, which stalls before its nth call while another takes over, and later wakes.

const cluster = scratchCluster();
const counter = jsonTable('test_counter', () => ({ sum: 0 }));
const wide = tallyTable('test_wide', { wide: true });
const parts = tallyTable('test_parts', summed);
const doomed = jsonTable('test_doomed', () => ({ secret: 0 }));
const skipped = jsonTable('test_skipped', () => []);
let servers;

/** Each record adds its offset to three kinds of row. The third also reads a row that it then removes. */
function startTask(job, hbase, { cuts, cacheBytes = 1e6, bad = [] }) {
  const reader = {
    async read(from) {
      const next = cuts.find((cut) => cut > from) ?? (await new Promise(() => {}));
      return { next, records: Array.from({ length: next - from }, (_, i) => ({ offset: from + i })) };
    },
  };
  const run = (records, rows) => {
    for (const { offset } of records) {
      rows.edit(counter, job).sum += offset;
      rows.edit(wide, job).add(`column ${offset % 2}`, offset);
      if (bad.includes(offset)) throw new Error('bad record');
      rows.edit(parts, job).add('sum', offset);
      if (offset === 0) rows.edit(doomed, job).secret = 1000;
      if (offset !== 2) continue;
      rows.edit(counter, job).sum += rows.get(doomed, job).secret;
      rows.remove(doomed, job);
    }
  };
  const skip = ({ offset }, _, rows) => rows.edit(skipped, job).push(offset);
  const stage = {
    reader,
    run: (records, _, cache) =>
      applyStep(cache, bisecting(records, { job, run, skip })).then(() => ({ state: {}, events: 0 })),
  };
  const task = new Task({ generation: 0, job, partition: 0 }, stage, hbase, new CacheBudget(cacheBytes));
  onTestFinished(() => void task.stop());
  return task;
}

/** A client whose nth call is handed to `interfere`. */
function hbaseWith(nth, interfere) {
  const hbase = new Hbase(cluster.config(), 30_000);
  const call = hbase.gateway.call.bind(hbase.gateway);
  let calls = 0;
  hbase.gateway.call = (...args) => (++calls === nth ? interfere(() => call(...args)) : call(...args));
  onTestFinished(() => hbase.close());
  return hbase;
}

const reaches = (task, offset) => eventually(() => expect(task.offset).toBe(offset));

async function expectExact(job) {
  const read = (rows) => [rows.get(counter, job).sum, rows.get(wide, job).entries(), rows.get(parts, job).get('sum')];
  const columns = Object.entries({ 'column 0': 0 + 2 + 4 + 6 + 8, 'column 1': 1 + 3 + 5 + 7 + 9 });
  expect(await servers.tables.read(read)).toEqual([1045, columns, 45]);
  const versions = [1, 2, 9].map((asOf) => ({ ...placeOf(doomed.name, job, 0), asOf }));
  expect((await servers.hbase.table('state').get(versions)).flat()).toEqual([]);
}

beforeAll(async () => {
  logger.level = 'fatal';
  await cluster.setUp();
  servers = new Servers(cluster.config());
});
afterAll(() => servers.close().then(cluster.drop));

// With no room in its cache, a task makes these calls: two to take over, then for each batch a read, the claim, the
// rows and the commit, and two more where it purges.
const CALLS = Array.from({ length: 14 }, (_, i) => i + 1);
const FIRST = { cuts: [2, 4, 10], cacheBytes: 0 };

it.each(CALLS)('stays exact when a worker stalls at call %i, and wakes after another has gone on', async (nth) => {
  const job = `stalled ${nth}`;
  let wake;
  const hbase = hbaseWith(nth, (call) => new Promise((resolve) => (wake = resolve)).then(call));
  const stalled = startTask(job, hbase, FIRST);
  await eventually(() => expect(wake).toBeDefined());
  await reaches(startTask(job, servers.hbase, { cuts: [3, 5, 6, 7, 10] }), 10);
  await expectExact(job);
  wake();
  await reaches(stalled, 10);
  await expectExact(job);
});

it.each(CALLS)('stays exact when call %i takes effect but its answer is lost', async (nth) => {
  const job = `unanswered ${nth}`;
  let lost = false;
  const lose = (call) => call().then(() => Promise.reject(((lost = true), new UnavailableError('hbase', 'timed out'))));
  await reaches(startTask(job, hbaseWith(nth, lose), FIRST), 10);
  expect(lost).toBe(true);
  await expectExact(job);
});

it('stays exact when a worker that is redoing a claimed batch reads too late', async () => {
  const job = 'late replay';
  let [died, wake] = [];
  startTask(
    job,
    hbaseWith(8, () => new Promise(() => (died = true))),
    FIRST,
  );
  await eventually(() => expect(died).toBe(true));
  const late = startTask(
    job,
    hbaseWith(3, (call) => new Promise((resolve) => (wake = resolve)).then(call)),
    FIRST,
  );
  await eventually(() => expect(wake).toBeDefined());
  await reaches(startTask(job, servers.hbase, { cuts: [5, 6, 7, 10] }), 10);
  wake();
  await reaches(late, 10);
  await expectExact(job);
});

it.each(CALLS)('skips a bad record once when a worker dies at call %i', async (nth) => {
  const job = `bad ${nth}`;
  const bad = [3, 7, 8];
  let died;
  startTask(
    job,
    hbaseWith(nth, () => new Promise(() => (died = true))),
    { ...FIRST, bad },
  );
  await eventually(() => expect(died).toBe(true));
  await reaches(startTask(job, servers.hbase, { cuts: [5, 10], bad }), 10);
  const read = (rows) => [rows.get(counter, job).sum, rows.get(wide, job).entries(), rows.get(skipped, job)];
  const columns = Object.entries({ 'column 0': 0 + 2 + 4 + 6, 'column 1': 1 + 5 + 9 });
  expect(await servers.tables.read(read)).toEqual([1045 - 18, columns, bad]);
});

it('takes neither a row that is not yet fetched nor a FreshetError for a bad record', async () => {
  const job = 'not bad';
  const cacheAt = (batch) => new RowCache(servers.hbase, new CacheBudget(0), { generation: 0, partition: 0 }, batch);
  const outcomes = (run) => applyStep(cacheAt(1), bisecting(['record'], { job, run, skip: () => 'skipped' }));
  const first = cacheAt(0);
  await first.apply((rows) => rows.edit(skipped, job).push({ name: 'stored' }));
  await writeChanges(servers.hbase, first.endBatch());

  expect(await outcomes((_, rows) => rows.get(skipped, job)[0].name)).toEqual(['stored']);
  expect(await outcomes((_, rows) => rows.get(skipped, 'absent')[0].name)).toEqual(['skipped']);
  expect(await outcomes((_, rows) => rows.edit(skipped, job).push(1n))).toEqual(['skipped']);
  const refuse = () => {
    throw new FreshetError('the row is of a newer version');
  };
  await expect(outcomes(refuse)).rejects.toThrow('newer version');
});
