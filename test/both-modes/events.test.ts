import { afterAll, beforeAll, expect, test } from 'vitest';
import { IS_CLUSTER, startShop } from '../support/shop.js';

let shop;
beforeAll(async () => void (shop = await startShop()));
afterAll(() => shop.close());

const DEADLINE = { timeout: 30_000 };
const post = (body, type) => shop.request('POST', '/v1/events?wait=true', body, type && { 'content-type': type });
const history = async (userId) => (await shop.get(`/v1/users/${userId}/history`)).items;

test('an empty shop answers every question', async () => {
  expect(await shop.get('/v1/stats')).toMatchObject({ events: 0, lastHour: 0, lag: 0, streamTime: null });
  for (const path of [
    'hot',
    'stats/traffic',
    'events',
    'rejections',
    'products',
    'users/x/history',
    'products/x/similar',
  ]) {
    expect((await shop.get(`/v1/${path}`)).items).toEqual([]);
  }
  expect((await shop.recompute()).last.events).toBe(0);
});

test('an event is kept whole', async () => {
  const event = {
    id: 'e-1',
    userId: 'whole',
    productId: 'p',
    action: 'buy',
    time: '2026-03-01T10:00:00.000Z',
    channel: 'app',
    source: 'newsletter',
    orderId: 'o-7',
    quantity: 2,
    value: 39.9,
  };
  expect(await post({ ...event, city: 'Leeds' })).toMatchObject({ status: 202, body: { accepted: 1, rejected: [] } });
  await expect
    .poll(() => shop.all('/v1/events?userId=whole'), DEADLINE)
    .toEqual([{ ...event, context: { city: 'Leeds' }, arrivedAt: expect.any(String) }]);
});

test('a repeated id counts once, and equal events without one all count', async () => {
  const event = { userId: 'repeats', productId: 'p', action: 'view', time: 1_700_000_000 };
  await post([{ ...event, id: 1 }, event, event]);
  const { body } = await post([
    { ...event, id: '1' },
    { ...event, id: '2' },
  ]);
  if (!IS_CLUSTER) expect(body).toEqual({ accepted: 1, duplicates: 1, rejected: [] });
  expect(await history('repeats')).toEqual([{ productId: 'p', count: 4 }]);
});

test('bad lines are rejected with their reasons, and their neighbours count', async () => {
  const lines = [
    '{"userId":"mixed","productId":"a","action":"view"}',
    '{"userId":"mixed",',
    'mixed,b,1700000000,3',
    '{"userId":"mixed","productId":"c","action":"poke"}',
    '{"count":2,"timeStamp":1700000000000,"message":{"userID":"mixed","produceID":"d"}}',
    'mixed,\xff,1700000000,1',
  ];
  const { status, body } = await post(Buffer.from(lines.join('\r\n'), 'latin1'), 'application/x-ndjson');
  expect([status, body.accepted, body.rejected.map(({ index }) => index)]).toEqual([202, 4, [1, 3, 5]]);
  expect((await history('mixed')).map(({ productId }) => productId)).toEqual(['d', 'a', 'b']);
  const reasons = async () => (await shop.all('/v1/rejections?limit=2')).map(({ reason }) => reason).sort();
  await expect.poll(reasons, DEADLINE).toEqual(body.rejected.map(({ reason }) => reason).sort());
  expect((await shop.get('/v1/stats')).rejected).toBe(3);
});

test('a body with no usable event is a 400 problem that lists the reasons', async () => {
  const { status, headers, body } = await post([{ userId: 'u', productId: 'p', action: 'view', time: 'soon' }, null]);
  expect([status, headers.get('content-type')]).toEqual([400, expect.stringContaining('application/problem+json')]);
  expect(body).toMatchObject({
    status: 400,
    detail: expect.stringContaining('time:'),
    rejected: [{ index: 0 }, { index: 1 }],
  });
  for (const empty of ['', '[]', '[{']) expect((await post(empty)).status).toBe(400);
});

test.each([
  ['/v1/hot?window=2h', 'window'],
  ['/v1/hot?limit=0', 'limit'],
  ['/v1/hot?at=noon', 'at'],
  ['/v1/hot?filter=red', 'filter'],
  ['/v1/events?limit=10001', 'limit'],
  ['/v1/events?cursor=x', 'cursor'],
  ['/v1/products?cursor=e30', 'cursor'],
  ['/v1/products/p/history?cursor=x', 'cursor'],
  ['/v1/stats/traffic?by=week', 'by'],
  ['/v1/stats/traffic?from=2026-02-01&to=2026-01-01', 'from'],
  ['/v1/products/p/similar?by=interest', 'by'],
  [`/v1/users/${'x'.repeat(257)}/history`, 'id'],
])('bad parameter %# is a 400 that names it', async (path, parameter) => {
  const { status, body } = await shop.request('GET', path);
  expect([status, body.detail]).toEqual([400, expect.stringMatching(new RegExp(`^${parameter}\\b`))]);
});

test('an unknown route and a broken address are problems too', async () => {
  expect((await shop.request('GET', '/v1/nothing')).body).toMatchObject({ status: 404, title: 'Not Found' });
  expect((await shop.request('GET', '/v1/users/%zz')).body).toMatchObject({ status: 400 });
});

test('health, readiness, metrics and the API description', async () => {
  expect((await shop.get('/health')).status).toBe('ok');
  expect((await shop.get('/ready')).stores).toHaveLength(IS_CLUSTER ? 5 : 1);
  const metrics = await shop.get('/metrics');
  expect(metrics).toContain('freshet_job_lag_events{job="hot-list"} 0');
  expect(metrics).toMatch(/freshet_http_request_seconds_count\{method="POST",route="\/v1\/events",status="202"\} \d/);
  const { paths } = await shop.get('/openapi.json');
  expect(paths['/v1/hot'].get.parameters.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['window', 'at', 'filter']),
  );
  expect(paths['/v1/users/{id}/history'].get.parameters).toContainEqual(
    expect.objectContaining({ name: 'id', in: 'path' }),
  );
  expect(await shop.get('/docs')).toContain('swagger-ui');
});
