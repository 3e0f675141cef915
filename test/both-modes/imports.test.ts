import { request } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { flattened, lines } from '../importer/reading.js';
import { startShop } from '../support/shop.js';
import * as uploads from '../support/uploads.js';

let shop;
beforeAll(async () => (shop = await startShop()) && undefined);
afterAll(() => shop.close());

const upload = (content) => uploads.upload(shop, content);
const run = (id, kind, options) => uploads.runUpload(shop, id, kind, options);

test('an order export is previewed, settled and imported, and fills the catalogue without overwriting it', async () => {
  await shop.post('/v1/products', { id: 'A', name: 'Our mug' });
  const id = await upload(
    lines(
      'CustomerID,StockCode,Description,UnitPrice,InvoiceDate',
      '1,A,MUG,2,2024-03-01',
      '1,B,POT,3,2024-03-01',
      '1,,POT,3,2024-03-01',
    ),
  );
  const preview = (options) => shop.post(`/v1/imports/${id}/preview`, { kind: 'events', options });
  expect((await preview({})).fault).toMatchObject({ option: 'action', headers: expect.arrayContaining(['StockCode']) });
  const { report } = await preview({ action: 'buy' });
  expect(report).toMatchObject({ accepted: 2, reasons: [{ origin: 'shop.csv:4', reason: 'productId: is missing' }] });
  expect(report.files[0].sample[0]).toMatchObject({ userId: '1', productId: 'A', value: 2 });
  expect((await shop.get('/v1/stats')).events).toBe(0);

  const done = await run(id, 'events', { action: 'buy', catalogue: true, source: 'till' });
  expect(done).toMatchObject({ state: 'done', report: { accepted: 2 } });
  const logged = await flattened(shop.stores.log.scan());
  expect([...new Set(logged.map(({ via }) => via))]).toEqual([`file:${done.report.id}:till`]);
  expect((await shop.get('/v1/events')).items[0]).not.toHaveProperty('via');
  expect(await shop.get('/v1/stats')).toMatchObject({ events: 2, rejected: 1, lag: 0 });
  expect((await shop.get('/v1/products')).items).toMatchObject([{ name: 'Our mug' }, { name: 'POT', price: 3 }]);

  const again = await run(id, 'events', { action: 'buy', source: 'till' });
  expect(again.report.id > done.report.id).toBe(true);
  expect((await shop.get('/v1/stats')).events).toBe(2);
  await shop.delete(`/v1/imports/${id}`);
  expect((await shop.request('GET', `/v1/imports/${id}`)).status).toBe(404);
});

test('replacing the catalogue retires what the file lacks, but not a product whose row is rejected', async () => {
  await shop.send({ userId: 'u', productId: 'gone', action: 'view' });
  await shop.post('/v1/products', [{ id: 'gone' }, { id: 'typo' }]);
  const { report } = await run(await upload(lines('id,price', 'new,1', 'typo,cheap', 'new,2')), 'products', {
    replace: true,
  });
  expect(report.notes.join()).toContain('freshet rebuild');
  const products = await Promise.all(['gone', 'typo', 'new'].map((id) => shop.get(`/v1/products/${id}`)));
  expect(products).toMatchObject([{ available: false }, { available: true }, { available: true, price: 2 }]);
});

test('order lines add no product under a name that an article has', async () => {
  await shop.post('/v1/products', { id: 'tee-s', groupId: 'tee', otherIds: ['TEE-1'] });
  const rows = ['tee', 'TEE-1', 'JUG'].map((sku) => `2,${sku},Ordered,2,2024-03-02`);
  const id = await upload(lines('CustomerID,StockCode,Description,UnitPrice,InvoiceDate', ...rows));
  await run(id, 'events', { action: 'buy', catalogue: true });
  expect((await shop.get('/v1/products?q=Ordered')).items).toMatchObject([{ id: 'JUG' }]);
});

test('users are imported, and a file that is no table fails with its reason', async () => {
  await run(await upload(lines('id,sex,age', '007,f,31')), 'users');
  expect(await shop.get('/v1/users/007')).toEqual({ id: '007', sex: 'female', age: 31 });
  expect(await run(await upload('%PDF-1.7'), 'users')).toMatchObject({
    state: 'failed',
    fault: { message: expect.stringContaining('PDF') },
  });
});

test('an upload of the wrong type or size is refused, and old ones make room for new', async () => {
  expect((await shop.request('POST', '/v1/imports', {})).status).toBe(415);
  const status = await new Promise((resolve, reject) => {
    const headers = { ...uploads.OCTETS, 'content-length': 3 * 2 ** 30 };
    request(`${shop.url}/v1/imports`, { method: 'POST', headers }, (reply) => resolve(reply.resume().statusCode))
      .on('error', reject)
      .write('x');
  });
  expect(status).toBe(413);

  const ids = [];
  while (ids.length < 9) ids.push(await upload('id'));
  const statuses = await Promise.all(
    ids.slice(0, 2).map(async (id) => (await shop.request('GET', `/v1/imports/${id}`)).status),
  );
  expect(statuses).toEqual([404, 200]);
});
