import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { Freshet, FreshetRequestError, userToken } from '../../services/client/index.js';
import { startShop } from '../support/shop.js';

const KEYS = { adminKey: 'admin-key-0123456789', publicKey: 'public-key', userSecret: 'user-secret-0123456789' };
let shop;
let freshet;

beforeAll(async () => {
  shop = await startShop(KEYS);
  freshet = new Freshet({ url: shop.url, key: KEYS.adminKey, userSecret: KEYS.userSecret });
});
afterAll(() => shop.close());

async function all(pages) {
  const items = [];
  for await (const item of pages) items.push(item);
  return items;
}

/** A proxy under /freshet that deals with each request in the next of these ways, and then passes them on. */
async function behindProxy(faults, options = {}) {
  const proxy = createServer(async (request, response) => {
    const body = (await text(request)) || undefined;
    const pass = () => shop.request(request.method, request.url.replace('/freshet', ''), body);
    if (faults.length) return faults.shift()(response, pass);
    const reply = await pass();
    response.writeHead(reply.status).end(JSON.stringify(reply.body));
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void proxy.close().closeAllConnections());
  return new Freshet({ url: `http://127.0.0.1:${proxy.address().port}/freshet/`, ...options });
}
const loseAnswer = (response, pass) => pass().then(() => response.destroy());
const answer = (status, headers) => (response) => response.writeHead(status, headers).end('<html>');
const hang = () => {};

describe('the client', () => {
  it('states, lists and finds orders, and a late repeat does not overturn a cancellation', async () => {
    const order = { id: 'a/1', userId: 'buyer', time: new Date(), lines: [{ productId: 'p', value: '39.90' }] };
    const cancelled = { ...order, id: 2, status: 'cancelled' };
    const receipt = await freshet.orders.put([order, { id: 'bad', lines: [] }], { wait: true });
    expect(receipt).toEqual({ accepted: 1, rejected: [{ index: 1, reason: expect.stringContaining('lines') }] });
    expect(await freshet.orders.get('a/1')).toMatchObject({ status: 'placed', revenue: 39.9 });
    expect(await freshet.orders.get('none')).toBeUndefined();

    const cancelMeanwhile = (response) => freshet.orders.put(cancelled).then(() => response.destroy());
    await (await behindProxy([cancelMeanwhile])).orders.put({ ...cancelled, status: 'placed' }, { wait: true });
    const listed = await all(freshet.orders.list({ userId: 'buyer' }));
    expect(Object.fromEntries(listed.map(({ id, status }) => [id, status]))).toEqual({
      'a/1': 'placed',
      2: 'cancelled',
    });
  });

  it('keeps products and users under any id', async () => {
    for (const id of ['007', 'a/b?c#d', '商品😀', '__proto__', '..', '%2e']) {
      await freshet.products.put({ id, name: 'Lamp', price: 5 });
      expect(await freshet.products.update(id, { price: null })).toEqual({
        id,
        name: 'Lamp',
        available: true,
        attributes: {},
      });
      await freshet.products.delete(id);
      expect(await freshet.products.get(id)).toBeUndefined();
    }
    await freshet.users.put({ id: 7, sex: 'f' });
    expect(await all(freshet.users.list({ q: '7' }))).toEqual([{ id: '7', sex: 'female' }]);
    await expect(freshet.users.delete(undefined)).rejects.toThrow('the id is missing');
  });

  it('sends any number of events, and reports the bad ones by their place, even a whole batch of them', async () => {
    const time = new Date('2026-01-01T00:00:00Z');
    const event = (_, i) => ({
      userId: 'many',
      productId: 'p',
      action: i < 1000 || i === 1500 ? 'wink' : 'view',
      time,
    });
    const { accepted, rejected } = await freshet.track(Array.from({ length: 2100 }, event), { wait: true });
    expect([accepted, rejected.length]).toEqual([1099, 1001]);
    expect(rejected.at(-1)).toEqual({ index: 1500, reason: expect.stringContaining('wink') });
    expect(await all(freshet.events({ userId: 'many', from: time }))).toHaveLength(1099);
    expect((await freshet.hot({ at: time })).items).toMatchObject([{ productId: 'p', score: 1099 }]);
    expect(await freshet.track([])).toEqual({ accepted: 0, rejected: [] });
  });

  it('goes from a recommendation to a credited purchase', async () => {
    const visitor = `visitor:${'a'.repeat(32)}`;
    await freshet.products.put(
      ['a', 'b', 'c', 'd'].map((id) => ({ id, attributes: { color: id === 'd' ? 'blue' : 'red' } })),
    );
    const rule = await freshet.rules.put({ effect: 'hide', productId: 'c' });
    const list = await freshet.recommend({ userId: visitor, exclude: ['a', 1], filter: 'color:red', strategy: 'hot' });
    expect(list.items.map(({ productId }) => productId)).toEqual(['b']);
    await freshet.shown({ recommendationId: list.id, productIds: ['b'] });
    await freshet.track({ userId: visitor, productId: 'b', action: 'view', recommendationId: list.id });
    await freshet.alias('ann', visitor);
    await freshet.track({ userId: 'ann', productId: 'b', action: 'buy', value: 12 }, { wait: true });
    expect((await freshet.get('/v1/analytics/results')).total).toEqual({
      impressions: 1,
      clicks: 1,
      purchases: 1,
      revenue: 12,
    });
    await freshet.rules.delete(rule.id);
    expect(await all(freshet.rules.list())).toEqual([]);
  });

  it('makes the token that opens one user to the public key', async () => {
    const browser = new Freshet({ url: shop.url, key: KEYS.publicKey });
    const asUser = (userId) => browser.recommend({ userId, userToken: freshet.userToken('商品') });
    expect((await asUser('商品')).id).toBeTypeOf('string');
    await expect(asUser('bob')).rejects.toMatchObject({ name: 'FreshetRequestError', status: 403 });
    expect(() => userToken('', 'ann')).toThrow(/userSecret/);
  });

  it('loads nothing but Node itself', () => {
    const source = readdirSync('services/client').map((name) => readFileSync(`services/client/${name}`, 'utf8'));
    const loaded = [...source.join('\n').matchAll(/^(?:import|export) (?!type)[^;]*from '(.+)';/gm)].map(
      ([, from]) => from,
    );
    expect(loaded).toContain('node:http');
    expect(loaded.filter((from) => !/^(node:|\.\/)/.test(from))).toEqual([]);
  });
});

describe('retries', () => {
  it('count an event once when the first answer is lost', async () => {
    const client = await behindProxy([loseAnswer, answer(503)]);
    const receipt = await client.track({ userId: 'once', productId: 'p', action: 'view' }, { wait: true });
    expect(receipt).toEqual({ accepted: 0, duplicates: 1, rejected: [] });
    expect(await all(freshet.events({ userId: 'once' }))).toHaveLength(1);
  });

  it('take a deletion whose answer was lost as done', async () => {
    await freshet.products.put({ id: 'gone' });
    await (await behindProxy([loseAnswer])).products.delete('gone');
    expect(await freshet.products.get('gone')).toBeUndefined();
  });

  it.each([
    ['a refusal', [answer(401)], {}, { status: 401 }],
    ['a long Retry-After', [answer(429, { 'retry-after': '120' })], {}, { status: 429, retryAfterMs: 120_000 }],
    ['the last attempt', [answer(502), answer(504)], { retries: 1 }, { status: 504 }],
    ['a timeout', [hang], { retries: 0, timeoutMs: 20 }, { status: undefined, message: /no answer within 20 ms/ }],
    ["another server's 404", [answer(404)], {}, { status: 404 }],
    ['a page that is not JSON', [answer(200)], {}, { message: /not JSON/ }],
  ])('end at %s', async (_, faults, options, { message = /./, ...fields }) => {
    const error = await (await behindProxy(faults, options)).products.get('p').catch((thrown) => thrown);
    expect(error).toBeInstanceOf(FreshetRequestError);
    expect(error).toMatchObject({ ...fields, message: expect.stringMatching(message) });
  });

  it('end when the caller aborts', async () => {
    const abort = new AbortController();
    const client = await behindProxy([() => abort.abort(new Error('enough'))]);
    await expect(client.stats({ signal: abort.signal })).rejects.toThrow('enough');
  });
});
