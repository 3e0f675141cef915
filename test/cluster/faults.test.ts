import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import { openStores } from '../../services/bootstrap/open.js';
import { eventually, scratchCluster } from '../support/cluster.js';
import { launch, serve } from '../support/command.js';
import { sampleShop, stock } from '../support/sample-shop.js';
import { serversScript } from '../support/servers.js';
import { expectCounted } from './expectations.js';

// One shop, with a service and two workers as processes. Each test does harm while events flow, and ends by checking
// everything that was ever acknowledged.

const cluster = scratchCluster();
const { env } = cluster;
const shop = sampleShop({ events: 30_000, days: 1 });
const workers = [];
let service;
let sent = 0;

async function addWorker() {
  const worker = launch(['jobs', '--port', '0'], { env });
  workers.push(worker);
  const [, url] = await worker.printed(/status is at (\S+)\n/);
  const held = async () => (await (await fetch(`${url}/health`)).json()).partitions['user-history'];
  return Object.assign(worker, { url, held });
}
const assignment = async (some) =>
  (await Promise.all(some.map(({ held }) => held()))).map(({ length }) => length).sort();

/** A refused batch may be stored in part, so only one that is sent while Kafka may be down carries ids. */
async function whileEventsFlow(harm, { withIds = false } = {}) {
  let flowing = true;
  const flow = async () => {
    for (; flowing; await sleep(100)) {
      const batch = shop.events.slice(sent, sent + 5).map(({ id, ...event }) => (withIds ? { id, ...event } : event));
      const { status } = await service.request('POST', '/v1/events', batch);
      if (withIds && status === 503) continue;
      expect(status).toBe(202);
      sent += batch.length;
    }
  };
  const more = () => ((before) => eventually(() => expect(sent).toBeGreaterThan(before + 20)))(sent);
  await Promise.all([
    flow(),
    more()
      .then(() => harm(more))
      .then(more)
      .finally(() => (flowing = false)),
  ]);
  await eventually(async () => expect((await service.get('/v1/stats')).lag).toBe(0));
  await expectCounted(service, shop, shop.events.slice(0, sent));
}

const expectDown = (store) =>
  eventually(async () => expect((await service.request('GET', '/ready')).body.down).toContain(store));

async function expectDegradedList() {
  for (let i = 0; i < 3; i++) {
    const list = await service.get('/v1/recommendations?userId=u1');
    expect(list.degraded.length).toBeGreaterThan(0);
    expect(list.items.length).toBeGreaterThan(0);
  }
}

beforeAll(async () => {
  await cluster.setUp();
  [service] = await Promise.all([serve([], { env }), addWorker()]);
  await stock(service, { ...shop, events: [] });
});
afterEach(() => serversScript('start'));
afterAll(async () => {
  await Promise.all([service, ...workers].map((child) => child.stop('SIGKILL')));
  await cluster.drop();
});

it('shares the partitions with a worker that is added', () =>
  whileEventsFlow(async () => {
    await addWorker();
    await eventually(async () => expect(await assignment(workers)).toEqual([1, 1]));
  }));

it('takes over from a paused worker, which does no harm when it wakes', () =>
  whileEventsFlow(async (more) => {
    const [paused, other] = workers;
    paused.child.kill('SIGSTOP');
    await eventually(async () => expect(await other.held()).toEqual([0, 1]));
    const applied = async () => (await service.get('/v1/stats')).events;
    await ((goal) => eventually(async () => expect(await applied()).toBeGreaterThan(goal)))(sent + 20);
    await more();
    paused.child.kill('SIGCONT');
    await eventually(async () => expect(await assignment(workers)).toEqual([1, 1]));
  }));

it('takes over from a worker that is killed', () =>
  whileEventsFlow(async () => {
    await workers.shift().stop('SIGKILL');
    await addWorker();
  }));

it('restores what Redis loses', () =>
  whileEventsFlow(async (more) => {
    const redis = new Redis(cluster.settings.redisUrl);
    await redis.flushall();
    await more();
    await eventually(async () => expect(await redis.keys(`${cluster.settings.prefix}hot:24h:*`)).not.toEqual([]));
    redis.disconnect();
  }));

it.each([
  ['redis', 'redis'],
  ['mysql', 'mysql'],
  ['elasticsearch', 'elasticsearch'],
  ['thrift', 'hbase'],
  ['hbase', 'hbase'],
])('takes events while %s is down, and catches up', (server, store) =>
  whileEventsFlow(async (more) => {
    await serversScript('kill', server);
    await expectDown(store);
    if (store === 'hbase' || store === 'redis') await expectDegradedList();
    await more();
    await serversScript('start', server);
  }),
);

it('refuses events while Kafka is down, and goes on afterwards', () =>
  whileEventsFlow(
    async () => {
      await serversScript('kill', 'kafka');
      await expectDown('kafka');
      const reply = await service.request('POST', '/v1/events', { userId: 'u', productId: 'p', action: 'view' });
      expect([reply.status, reply.headers.has('retry-after')]).toEqual([503, true]);
      await serversScript('start', 'kafka');
    },
    { withIds: true },
  ));

it('has kept each event once in the lasting log, and its workers stop cleanly', async () => {
  const stores = await openStores(cluster.config());
  let logged = 0;
  for await (const events of stores.log.scan()) logged += events.length;
  await stores.close();
  expect(logged).toBe(sent);

  const metrics = await Promise.all(workers.map(async ({ url }) => (await fetch(`${url}/metrics`)).text()));
  for (const name of ['lag_events', 'events_total', 'errors_total']) {
    expect(metrics.join()).toContain(`freshet_job_${name}{job="log-import"}`);
  }
  expect(await Promise.all(workers.map(async (worker) => (await worker.stop()).code))).toEqual([0, 0]);
  expect((await service.stop()).code).toBe(0);
});
