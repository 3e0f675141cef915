import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { CLUSTER_ADDRESSES } from '../../schema/config/cluster.js';
import { variableOf } from '../../schema/config/index.js';
import { Hbase } from '../../services/storage/hbase/client.js';
import { ALL_TABLES, familyOf, LASTING_TABLES, REBUILT_TABLES } from '../../services/storage/hbase/layout.js';
import { dropExpired } from '../../services/cluster/control/retention.js';
import { Servers } from '../../services/cluster/servers/servers.js';
import { eventually } from '../support/cluster.js';
import { freshet, launch } from '../support/command.js';
import { closing } from '../support/one-server.js';
import { answersOf, DAY, sampleShop, stock } from '../support/sample-shop.js';
import { startShop } from '../support/shop.js';
import { expectCounted } from './expectations.js';

const sample = sampleShop({ events: 9000, days: 3 });
// Those sent during a rebuild are views, since the order of a user who moves to a new partition is not promised then.
for (const event of sample.events.slice(1000)) event.action = 'view';
let shop, env, servers;
let sent = 1000;

const logged = async (userId) => {
  const events = [];
  for await (const batch of shop.stores.log.scan(userId)) events.push(...batch);
  return events;
};

/** The tables in which a key, column or value holds this text. */
async function tablesNaming(text) {
  const hbase = closing(new Hbase(shop.config, 30_000));
  const { generation } = await servers.manifests.read();
  const found = new Set();
  for (const table of ALL_TABLES) {
    for (const family of [
      LASTING_TABLES.includes(table) && 'd',
      REBUILT_TABLES.includes(table) && familyOf(generation),
    ]) {
      for await (const rows of family ? hbase.table(table).scan({ family }) : []) {
        const parts = rows.flatMap(({ row, cells }) => [row, ...cells.flatMap(({ column, value }) => [column, value])]);
        if (parts.some((part) => part.includes(text))) found.add(table);
      }
    }
  }
  return [...found];
}

beforeAll(async () => {
  shop = await startShop();
  env = Object.fromEntries(
    [...CLUSTER_ADDRESSES, 'prefix'].map((name) => [variableOf(name), String(shop.config[name])]),
  );
  servers = new Servers({ ...shop.config });
  await stock(shop, { ...sample, events: sample.events.slice(0, sent) });
  await shop.request('POST', '/v1/events', { userId: 'u1', action: 'view' });
  await shop.stores.intake.settle();
  await shop.recompute();
});
afterAll(() => servers.close().then(shop.close));

it('sets up again without changing anything, and rebuilds to the same answers after a rebuild that was killed', async () => {
  const before = await answersOf(shop, sample);
  expect(await freshet(['setup'], { env: { ...env, FRESHET_KAFKA_PARTITIONS: '2' } })).toMatchObject({
    code: 0,
    stderr: '',
  });
  const killed = launch(['rebuild'], { env });
  await eventually(() => servers.hbase.table('state').get([{ row: 'any', family: 'g1' }]));
  await killed.stop('SIGKILL');
  expect(await answersOf(shop, sample)).toEqual(before);

  expect(await shop.stores.upkeep.rebuild()).toEqual({ events: 1000 });
  expect(await answersOf(shop, sample)).toEqual(before);
  expect((await shop.get('/v1/stats')).rejected).toBe(1);
  for (const family of ['g0', 'g1'])
    await expect(servers.hbase.table('state').get([{ row: 'any', family }])).rejects.toThrow(family);
});

it('rebuilds to more partitions and other settings while events flow, and every process follows', async () => {
  const more = { FRESHET_KAFKA_PARTITIONS: '3', FRESHET_HOT_WINDOWS: '2h/10m,24h/1h' };
  const rebuild = launch(['rebuild'], { env: { ...env, ...more } });
  while (rebuild.child.exitCode === null && sent < sample.events.length - 5) {
    await shop.post(
      '/v1/events',
      sample.events.slice(sent, (sent += 5)).map(({ id: _, ...event }) => event),
    );
    await sleep(100);
  }
  expect(await rebuild.ended).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('built with another hotWindows'),
  });
  await shop.stores.intake.settle();
  expect((await servers.manifests.read()).partitions).toBe(3);
  await expectCounted(shop, sample, sample.events.slice(0, sent));
  expect(await logged()).toHaveLength(sent);
  expect((await shop.get('/v1/hot?window=2h')).items).not.toEqual([]);
});

it('erases a user from every table and log, and a rebuild does not bring them back', async () => {
  const userId = 'forget-me';
  const time = sample.events[sent].time;
  await shop.post('/v1/users', { id: userId, sex: 'other' });
  await shop.send(
    ['p1', 'p2'].flatMap((productId) =>
      ['view', 'cart'].map((action) => ({ id: productId + action, userId, productId, action, time })),
    ),
  );
  await shop.recompute();
  expect(await tablesNaming(userId)).toEqual([
    'con',
    'state',
    'u_history',
    'p_history',
    'u_interest',
    'user',
    'ux',
    'us',
    'ui',
  ]);

  await shop.stores.upkeep.erase([userId]);
  await eventually(async () => expect(await tablesNaming(userId)).toEqual([]), 10_000);
  expect(await shop.all(`/v1/events?userId=${userId}`)).toEqual([]);
  expect((await shop.stores.catalogue.getUsers([userId])).size).toBe(0);
  await shop.stores.upkeep.rebuild();
  expect(await tablesNaming(userId)).toEqual([]);

  await shop.send({ userId, productId: 'p3', action: 'view', time });
  expect(await shop.all(`/v1/users/${userId}/history`)).toMatchObject([{ productId: 'p3', count: 1 }]);
  expect(await logged(userId)).toMatchObject([{ productId: 'p3' }]);
});

it('drops the log past retention, and keeps the totals', async () => {
  const { events } = await shop.get('/v1/stats');
  await shop.send({ userId: 'u1', productId: 'p1', action: 'view', time: sample.events.at(-1).time + 5 * DAY });
  const retaining = closing(new Servers({ ...shop.config, retainLog: { ms: DAY } }));
  await dropExpired(retaining, retaining.closing);
  expect([await logged(), await logged('u1'), await shop.all('/v1/events')].map(({ length }) => length)).toEqual([
    1, 1, 1,
  ]);
  expect((await shop.get('/v1/stats')).events).toBe(events + 1);
});

it('refuses a prefix that is not set up, and data of a newer format, in one line', async () => {
  const refusal = (pattern) => ({ code: 1, stderr: expect.stringMatching(pattern) });
  expect(await freshet(['jobs'], { env: { ...env, FRESHET_PREFIX: 'absent_' } })).toMatchObject(
    refusal(/^freshet: .*run freshet setup\n$/),
  );
  const manifest = await servers.manifests.read();
  await servers.manifests.replace(manifest, { ...manifest, format: 99 });
  expect(await freshet(['serve', '--port', '0'], { env })).toMatchObject(refusal(/^freshet: .*format 99.*\n$/));
});
