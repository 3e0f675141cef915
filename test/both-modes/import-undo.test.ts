import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { exportShop, importShop } from '../../services/export/commands.js';
import { ImportHistory } from '../../services/importer/history.js';
import { flattened, lines } from '../importer/reading.js';
import { scratchFolder, startShop } from '../support/shop.js';
import { importText } from '../support/uploads.js';

const DEADLINE = { timeout: 60_000, interval: 200 };
const HEADER = 'order_id,status,customer_id,sku,quantity,price,date';
const RIGHT = lines(
  HEADER,
  '1,paid,c1,mug,2,20,2024-03-01',
  '2,paid,,cap,1,15,2024-03-01',
  '3,failed,c2,mug,1,20,2024-03-01',
  'broken',
);
const WRONG = lines(
  HEADER,
  '1,cancelled,c1,mug,2,20,2024-03-01',
  '7,paid,c1,pot,1,999,2024-05-01',
  '8,paid,c9,pot,1,999,2024-05-01',
  'torn',
  'ripped',
);

let shop;
let right;
const importOrders = (content) => importText(shop, content, 'events', { action: 'buy' });
const undo = (id) => shop.request('POST', `/v1/imports/${id}/undo`);

async function stateOf(some) {
  const { events, rejected, streamTime } = await some.get('/v1/stats');
  const paths = [
    '/v1/events',
    '/v1/rejections',
    '/v1/hot?window=24h',
    '/v1/users/c1/history',
    '/v1/stats/traffic?by=day',
  ];
  const lists = await Promise.all(paths.map((path) => some.all(path)));
  const { revenue, orders } = (await some.get('/v1/analytics/overview?from=2024-03-01&to=2024-06-01')).current;
  return {
    events,
    rejected,
    streamTime,
    revenue,
    orders,
    lists,
    controls: await flattened(some.stores.log.controls()),
  };
}

beforeAll(async () => {
  shop = await startShop();
  await shop.send({ userId: 'c1', productId: 'mug', action: 'view', time: '2024-03-01T09:00:00Z' });
  right = await importOrders(RIGHT);
});
afterAll(() => shop.close());

test('an undo leaves the shop as it was, and the file can be imported again', async () => {
  const before = await stateOf(shop);
  expect(before).toMatchObject({ events: 3, rejected: 1, revenue: 55, controls: [{ isCancelled: true }] });
  const { id } = await importOrders(WRONG);
  expect(await stateOf(shop)).toMatchObject({ events: 5, rejected: 3, controls: { length: 2 } });

  expect((await undo(id)).body).toEqual({ id, events: 2, lostEvents: 0, laterImports: 0 });
  await expect.poll(() => stateOf(shop), DEADLINE).toEqual(before);
  expect((await undo(id)).body).toMatchObject({ events: 0 });
  expect(await shop.all('/v1/imports?limit=1')).toMatchObject([
    { id, kind: 'events', files: ['shop.csv'], rows: 3, state: 'undone' },
    { id: right.id, state: 'done' },
  ]);

  await importOrders(WRONG);
  expect((await shop.get('/v1/stats')).events).toBe(5);
});

test('an unknown import, and one of products, is refused with the reason', async () => {
  expect(await undo('nothing')).toMatchObject({ status: 404, body: { detail: expect.stringContaining('"nothing"') } });
  const { id } = await importText(shop, lines('id', 'mug'), 'products');
  expect(await undo(id)).toMatchObject({ status: 409, body: { detail: expect.stringContaining('is of products') } });
});

test('an export carries each way, bound and restatement, and the list of imports', async ({ onTestFinished }) => {
  const bought = { userId: 'visitor:a', productId: 'mug', action: 'buy', time: Date.UTC(2024, 2, 2), value: 900 };
  const events = [{ ...bought, via: 'browser', maxValue: 20 }];
  await shop.stores.intake.submit({ events, arrivedAt: Date.now() }, { wait: true });
  const folder = scratchFolder();
  const other = await startShop();
  onTestFinished(() => other.close().then(() => rmSync(folder, { recursive: true })));
  await exportShop({ ...shop.config }, folder);
  expect(JSON.parse(readFileSync(join(folder, 'export.json'), 'utf8')).format).toBe(2);
  await importShop({ ...other.config }, folder);

  const carried = async (some) => {
    const { revenue, orders, controls } = await stateOf(some);
    const logged = await flattened(some.stores.log.scan());
    return {
      revenue,
      orders,
      restated: controls.map(({ event, isCancelled }) => `${event.orderId} ${event.via} ${isCancelled}`).sort(),
      marks: logged.map(({ via = 'server', maxValue, context }) => JSON.stringify([via, maxValue, context])).sort(),
      imports: await some.all('/v1/imports'),
    };
  };
  expect(await carried(other)).toEqual(await carried(shop));
  for (const some of [shop, other]) expect(JSON.stringify(await some.all('/v1/events'))).not.toMatch(/"via"|maxValue/);

  // Format 1 logged every guest of an order export under the user "0".
  const released = {
    userId: '0',
    productId: 'mug',
    action: 'buy',
    time: '2024-04-01T00:00:00.000Z',
    orderId: '20',
    value: 20,
    fingerprint: 7162917518782098,
  };
  writeFileSync(join(folder, 'events.jsonl'), lines(JSON.stringify(released)));
  writeFileSync(join(folder, 'export.json'), JSON.stringify({ format: 1, rows: { events: 1 } }));
  await importShop({ ...other.config }, folder);
  await importText(other, lines(HEADER, '20,paid,0,mug,1,20,2024-04-01', '21,paid,0,mug,1,20,2024-04-01'), 'events', {
    action: 'buy',
  });
  const april = await other.all('/v1/events?from=2024-04-01&to=2024-04-02');
  expect(april.map(({ userId, orderId }) => [userId, orderId])).toEqual([
    ['guest:21', '21'],
    ['0', '20'],
  ]);
});

test('no events are imported until an undo that was cut short is finished', async () => {
  const history = new ImportHistory(shop.stores.catalogue);
  const entry = (await history.stored()).find(({ id }) => id === right.id);
  await history.put({ ...entry, state: 'undoing' });
  await expect(importOrders(RIGHT)).rejects.toThrow(`freshet imports undo ${right.id}`);
  expect((await undo(right.id)).body).toMatchObject({ events: 2, laterImports: 1 });
  expect((await shop.all('/v1/events?productId=cap')).length).toBe(0);
});

test('an undo that would lose figures past retainLog needs force', async ({ onTestFinished }) => {
  const brief = await startShop({ retainLog: '30d' });
  onTestFinished(() => brief.close());
  await brief.send(
    Array.from({ length: 1024 }, () => ({ userId: 'u', productId: 'p', action: 'view', time: '2024-01-01' })),
  );
  const { id } = await importText(brief, WRONG, 'events', { action: 'buy' });
  await brief.restart();
  await expect.poll(async () => (await flattened(brief.stores.log.scan())).length, DEADLINE).toBe(2);

  const refused = await brief.request('POST', `/v1/imports/${id}/undo`);
  expect(refused.body).toMatchObject({ reason: 'expired', detail: expect.stringMatching(/1,024 events.*force/) });
  expect((await brief.get('/v1/stats')).events).toBe(1026);
  expect(await brief.post(`/v1/imports/${id}/undo?force=true`)).toMatchObject({ events: 2, lostEvents: 1024 });
  await expect.poll(() => brief.get('/v1/stats'), DEADLINE).toMatchObject({ events: 0, streamTime: null });
});
