import { request } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { csv, flattened, lines } from '../importer/reading.js';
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

const salesOn = async (day) =>
  (await shop.get(`/v1/analytics/overview?from=${day}T00:00:00Z&to=${day}T23:59:00Z`)).current;

test('a ledger with guests, returns, vouchers and repeated lines has the revenue that a spreadsheet gives', async () => {
  const rows = Array.from({ length: 400 }, (_, at) => {
    const invoice = at >> 2;
    const isReturn = invoice % 9 === 0;
    return {
      invoice: isReturn ? `C${invoice}` : invoice,
      code: `S${(at * at) % 6}`,
      quantity: (isReturn ? -1 : 1) * (1 + (at % 5)),
      tenThousandths: at % 17 === 0 && !isReturn ? -25_000 : (at % 23) * 12_345,
      customer: invoice % 3 ? `${invoice % 11}7.0` : '',
      time: `2023-05-04 ${10 + (invoice % 7)}:00`,
    };
  });
  const ledger = csv([
    ['InvoiceNo', 'StockCode', 'Quantity', 'InvoiceDate', 'UnitPrice', 'CustomerID'],
    ...rows.map((row) => [row.invoice, row.code, row.quantity, row.time, row.tenThousandths / 1e4, row.customer]),
  ]);
  const revenue = rows.reduce((sum, row) => sum + row.quantity * row.tenThousandths, 0) / 1e4;
  for (let times = 0; times < 2; times++) {
    const report = await uploads.importText(shop, ledger, 'events', { action: 'buy' });
    expect(report).toMatchObject({ accepted: 400, rejected: 0, sales: { orders: 88, revenue: [{ value: revenue }] } });
    expect(await salesOn('2023-05-04')).toMatchObject({ orders: 88, revenue: expect.closeTo(revenue, 2) });
  }
});

test("an export's statuses cancel a tracked order, and a later export's refund or revive its own", async () => {
  const exported = (...statuses) =>
    lines(
      'order_id,status,customer_id,sku,quantity,price,date',
      `t1,${statuses[0]},c1,lamp,1,300,2023-06-01`,
      `t2,${statuses[1]},,mug,2,20,2023-06-01`,
      't2,,,voucher,1,-5,2023-06-01',
      `t3,${statuses[2]},c3,cap,1,15,2023-06-01`,
    );
  await shop.send({ userId: 'c1', productId: 'lamp', action: 'buy', orderId: 't1', value: 300, time: '2023-06-01' });
  await uploads.importText(shop, exported('cancelled', 'paid', 'pending'), 'events', { action: 'buy' });
  expect(await salesOn('2023-06-01')).toMatchObject({ orders: 1, revenue: 35 });
  await uploads.importText(shop, exported('cancelled', 'refunded', 'paid'), 'events', { action: 'buy' });
  expect(await salesOn('2023-06-01')).toMatchObject({ orders: 2, revenue: 15 });
});
