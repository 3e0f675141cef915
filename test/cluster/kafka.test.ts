import { execFile } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import kafkajs from 'kafkajs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { JOB_NAMES } from '../../jobs/index.js';

import { deadLetters } from '../../jobs/runner/dead-letters.js';
import { userHistory } from '../../jobs/user-history/tables.js';
import { createKafka } from '../../services/storage/kafka/client.js';
import { openStores, startJobs } from '../../services/bootstrap/open.js';
import { eventually, scratchCluster } from '../support/cluster.js';

const cluster = scratchCluster({ kafkaPartitions: 3 });
const topic = `${cluster.settings.prefix}con`;
const kafka = createKafka(cluster.config());
const producer = kafka.producer({ createPartitioner: kafkajs.Partitioners.DefaultPartitioner });
const workers = [];
let stores;

const view = (userId, productId) => ({ userId, productId, action: 'view', time: 1_700_000_000_000 });
const historyOf = (userId) => stores.tables.read((rows) => Object.fromEntries(rows.get(userHistory, userId).entries()));
const produce = (messages) => producer.send({ topic, messages }).then(() => stores.intake.settle());

beforeAll(async () => {
  await cluster.setUp();
  stores = await openStores(cluster.config());
  await producer.connect();
});
afterAll(async () => {
  await Promise.all([producer.disconnect(), stores.close(), ...workers.map((worker) => worker.close())]);
  await cluster.drop();
});

it("counts lag in events, and each job's is its own", async () => {
  const lags = (lagOf) => Object.fromEntries(JOB_NAMES.map((job) => [job, lagOf(job)]));
  await stores.intake.submit({
    events: Array.from({ length: 500 }, (_, i) => view(`u${i}`, 'p')),
    arrivedAt: Date.now(),
  });
  expect(await stores.intake.lags()).toEqual(lags(() => 500));

  const some = ['log-import', 'hot-list'];
  workers.push(await startJobs(cluster.config(), some));
  // No view is passed on to the orders job.
  const done = [...some, 'orders'];
  await eventually(async () =>
    expect(await stores.intake.lags()).toEqual(lags((job) => (done.includes(job) ? 0 : 500))),
  );
  workers.push(
    await startJobs(
      cluster.config(),
      JOB_NAMES.filter((job) => !some.includes(job)),
    ),
  );
  await stores.intake.settle();
  expect(await stores.intake.lags()).toEqual(lags(() => 0));
});

it("shows each job's offsets to Kafka's own tools", async () => {
  const admin = kafka.admin();
  await admin.connect();
  const offsets = (partitions) => partitions.map(({ partition, offset }) => [partition, offset]).sort();
  const ends = offsets(await admin.fetchTopicOffsets(topic));
  await eventually(async () => {
    const [{ partitions }] = await admin.fetchOffsets({
      groupId: `${cluster.settings.prefix}log-import`,
      topics: [topic],
    });
    expect(offsets(partitions)).toEqual(ends);
  });
  await admin.disconnect();
});

it("takes the three forms in any partition, and still gives a user's rows one owner", async () => {
  const forms = [
    JSON.stringify({ id: 'once', ...view('12', 'json') }),
    '12,87,1700000000,3',
    JSON.stringify({ count: 2, timeStamp: 1_700_000_000_000, message: { userID: 12, produceID: 11, city: '上海' } }),
  ];
  await produce([0, 1, 2].flatMap((partition) => forms.map((value) => ({ partition, value }))));
  expect(await historyOf('12')).toEqual({ json: 1, 87: 3, 11: 6 });

  const { items } = await stores.log.search({ userId: '12', productId: '11' }, { limit: 10 });
  expect(items.map(({ context }) => context)).toEqual(Array(6).fill({ city: '上海' }));
});

it('sets aside what it cannot read, with the reason, and goes on', async () => {
  const bad = [
    [{ value: '{"userId":' }, /malformed JSON/],
    [{ value: null }, /neither a JSON object/],
    [{ value: Buffer.from([0x75, 0xff, 0x2c, 0x70, 0x2c, 0x31, 0x2c, 0x31]) }, /not UTF-8/],
    [{ value: 'u,p,1700000000,9' }, /action/],
    [{ value: ' '.repeat(200_000) }, /over 100000 bytes/],
    [{ value: '{"events":[null]}', headers: { freshet: '{"serial":1,"events":1}' } }, /did not write it/],
  ];
  await produce(
    [...bad.map(([message]) => message), { value: 'after,p,1700000000,1' }].map((one) => ({ ...one, key: 'after' })),
  );
  expect(await historyOf('after')).toEqual({ p: 1 });
  const { items } = await stores.log.rejections({ limit: 20 });
  expect(items.reverse().map(({ reason }) => reason)).toEqual(bad.map(([, reason]) => expect.stringMatching(reason)));
  expect(items[0].origin).toMatch(new RegExp(`^kafka ${topic}/\\d@\\d+$`));
});

it('counts a record once that a retry appended twice', async () => {
  const value = JSON.stringify({ arrivedAt: Date.now(), events: [view('retried', 'p')], rejections: [], notices: [] });
  const record = (serial) => ({
    key: 'retried',
    value,
    headers: { freshet: JSON.stringify({ writer: 'w', serial, events: 1 }) },
  });
  await produce([record(0), record(0)]);
  await produce([record(0), record(1)]);
  expect(await historyOf('retried')).toEqual({ p: 2 });
});

it("reads what Kafka's Java client sends in each codec, and leaves out aborted transactions", async () => {
  const downloads = process.env.SERVERS_DOWNLOADS ?? join(tmpdir(), 'freshet-downloads');
  const jars = join(
    downloads,
    readdirSync(downloads).findLast((name) => /^kafka-[\d.]+$/.test(name)),
    '*',
  );
  await promisify(execFile)('java', [
    '-cp',
    jars,
    join(import.meta.dirname, 'Produce.java'),
    cluster.settings.kafkaBrokers,
    topic,
  ]);
  await eventually(async () => expect(await historyOf('committed')).toEqual({ p0: 2, p1: 2, p2: 2 }));
  await stores.intake.settle();
  for (const codec of ['gzip', 'snappy', 'lz4', 'zstd'])
    expect(await historyOf(codec)).toEqual({ p0: 500, p1: 500, p2: 500 });
  expect(await historyOf('aborted')).toEqual({});
});

it('takes a submission, and a product, that are larger than a Kafka record', async () => {
  const values = Array.from({ length: 200 }, (_, i) => `${i}${'商'.repeat(900)}`);
  await stores.catalogue.putProducts([
    { id: 'wordy', available: true, attributes: { a: values, b: values, c: values } },
  ]);
  const events = Array(300).fill({ ...view('large', 'wordy'), context: { note: 'é'.repeat(4000) } });
  await stores.intake.submit({ events, arrivedAt: Date.now() }, { wait: true });
  expect(await historyOf('large')).toEqual({ wordy: 300 });
});

it("sets aside a record of a job's topic that cannot be read, and goes on", async () => {
  const messages = [0, 1, 2].map((partition) => ({ partition, value: 'not a block' }));
  await producer.send({ topic: `${cluster.settings.prefix}by_user`, messages });
  await produce([{ key: 'later', value: JSON.stringify(view('later', 'p')) }]);
  expect(await historyOf('later')).toEqual({ p: 1 });
  const letter = { kind: 'unreadable', error: expect.stringMatching(/by_user\/\d@\d+/) };
  await eventually(async () =>
    expect(await stores.tables.read((rows) => rows.get(deadLetters.get('user-history'), 0))).toMatchObject({
      count: 3,
      latest: [letter, letter, letter],
    }),
  );
});
