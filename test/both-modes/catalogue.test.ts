import { afterAll, beforeAll, expect, test } from 'vitest';
import { AWKWARD_IDS } from '../support/sample-shop.js';
import { startShop } from '../support/shop.js';

let shop;
beforeAll(async () => void (shop = await startShop()));
afterAll(() => shop.close());

const idsOf = async (path) => (await shop.all(path)).map(({ id }) => id);

test.each(['products', 'users'])('%s with awkward ids stay apart, and list in byte order', async (kind) => {
  await shop.post(
    `/v1/${kind}`,
    AWKWARD_IDS.map((id, i) => ({ id, name: `Name ${i}` })),
  );
  for (const [i, id] of AWKWARD_IDS.entries()) {
    expect(await shop.get(`/v1/${kind}/${encodeURIComponent(id)}`)).toMatchObject({ id, name: `Name ${i}` });
  }
  const inOrder = AWKWARD_IDS.toSorted((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)));
  expect(await idsOf(`/v1/${kind}?limit=5`)).toEqual(inOrder);
  expect(await idsOf(`/v1/${kind}?q=%25`)).toEqual(['50%']);
  expect(await idsOf(`/v1/${kind}?q=nAME+9`)).toEqual(['商品😀']);
  expect(await idsOf(`/v1/${kind}?id=7&id=none&id=007`)).toEqual(['7', '007']);
  expect((await shop.request('GET', `/v1/${kind}/none`)).status).toBe(404);
  expect((await shop.request('PATCH', `/v1/${kind}/none`, {})).status).toBe(404);
  expect(await shop.post(`/v1/${kind}`, [])).toEqual({ stored: 0 });
});

test('POST replaces a product, PATCH changes what is given, and DELETE removes it', async () => {
  await shop.post('/v1/products', {
    id: 1,
    name: 'Kettle',
    url: '/k',
    price: 20,
    attributes: { color: 'red', size: 2, tags: ['a', 'b'] },
  });
  const patched = {
    id: '1',
    name: 'Kettle',
    price: 18.5,
    available: false,
    attributes: { size: '2', tags: ['a', 'b'], brand: 'Hob' },
  };
  const patch = { url: null, price: 18.5, available: false, attributes: { color: null, brand: 'Hob' } };
  expect(await shop.patch('/v1/products/1', patch)).toEqual(patched);
  await shop.restart();
  expect(await shop.get('/v1/products/1')).toEqual(patched);
  await shop.post('/v1/products', { id: '1' });
  expect(await shop.get('/v1/products/1')).toEqual({ id: '1', available: true, attributes: {} });
  await shop.delete('/v1/products/1');
  expect((await shop.request('GET', '/v1/products/1')).status).toBe(404);
  expect((await shop.stores.catalogue.view()).deleted.has('1')).toBe(true);
});

test("a user's sex is taken in each spelling, and a bad record is named by its index", async () => {
  await shop.post(
    '/v1/users',
    ['男', 'F', 1, 0].map((sex, i) => ({ id: `s${i}`, sex, age: 30 })),
  );
  expect((await shop.all('/v1/users?id=s0&id=s1&id=s2&id=s3')).map(({ sex }) => sex)).toEqual([
    'male',
    'female',
    'male',
    undefined,
  ]);
  expect(await shop.patch('/v1/users/s0', { age: null, name: 'Zero' })).toEqual({
    id: 's0',
    sex: 'male',
    name: 'Zero',
  });
  const { status, body } = await shop.request('POST', '/v1/users', [{ id: 'fine' }, { id: 'odd', age: -1 }]);
  expect([status, body.detail]).toEqual([400, expect.stringMatching(/^1\.age:/)]);
  expect(await idsOf('/v1/users?id=fine')).toEqual([]);
});

test('an event sees the catalogue as it was acknowledged before it', async () => {
  for (const [color, age] of [
    ['red', 25],
    ['blue', 61],
  ]) {
    await shop.post('/v1/products', { id: 'changing', attributes: { color } });
    await shop.post('/v1/users', { id: 'ageing', age });
    await shop.send({ userId: 'ageing', productId: 'changing', action: 'view' });
  }
  const values = async (path) => (await shop.all(path)).map(({ value }) => value);
  expect(await values('/v1/users/ageing/profile')).toEqual(['blue', 'red']);
  expect(await values('/v1/products/changing/profile')).toEqual(['20s', '60s']);
});

test('a visitor is tied once, and a document can be put only if absent', async () => {
  const { catalogue } = shop.stores;
  expect(await Promise.all([catalogue.tie('v1', 'owner'), catalogue.tie('v2', 'owner')])).toEqual(['owner', 'owner']);
  expect(await catalogue.tie('v1', 'another')).toBe('owner');
  await catalogue.deleteUser('v2');
  expect(await catalogue.identity('v1')).toEqual({ userId: 'owner', visitorIds: ['v1'] });

  await catalogue.putDocument('notes', 'n', { first: true });
  await catalogue.putDocument('notes', 'n', { first: false }, { ifAbsent: true });
  expect([...(await catalogue.view()).documents('notes')]).toEqual([['n', { first: true }]]);
  expect([await catalogue.deleteDocument('notes', 'n'), await catalogue.deleteDocument('notes', 'n')]).toEqual([
    true,
    false,
  ]);
});
