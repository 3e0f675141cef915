import { afterAll, afterEach, beforeAll, describe, expect, it, vi } from 'vitest';
import { STRATEGY_NAMES, recommendations } from '../../schema/api/recommendations.js';
import { UnavailableError } from '../../schema/errors.js';
import { signerOf } from '../../services/attribution/signing.js';
import { startShop } from '../support/shop.js';

let shop;
beforeAll(async () => (shop = await startShop()));
afterAll(() => shop.close());

const list = (query = '') => shop.get(`/v1/recommendations?${query}`);
const ids = async (query) => (await list(query)).items.map(({ productId }) => productId);
const event = (userId, productId, action = 'view', more = {}) => ({ userId, productId, action, ...more });

it('answers every strategy on an empty shop', async () => {
  for (const strategy of STRATEGY_NAMES) {
    const reply = await list(`strategy=${strategy}&userId=nobody&productId=nothing`);
    expect(reply).toEqual({ id: expect.any(String), strategy, items: [] });
  }
});

it.each([
  'limit=201',
  'strategy=luck',
  'hide=all',
  'minPrice=',
  'filter=red',
  'maxPer=category:0',
  'cursor=x',
  'userId=',
])('names the parameter at fault in %s', async (query) => {
  const { status, body } = await shop.request('GET', `/v1/recommendations?${query}`);
  expect([status, body.detail.match(/^\w+/)[0]]).toEqual([400, query.split('=')[0]]);
});

describe('a shop with products', () => {
  beforeAll(async () => {
    const names = { tea: 'Green tea', pot: 'Tea pot', cup: 'Tea cup', mat: 'Yoga mat', rug: 'Wool rug' };
    await shop.post(
      '/v1/products',
      Object.entries(names).map(([id, name]) => ({ id, name })),
    );
    await shop.send([
      ...['tea', 'pot', 'cup'].map((id) => event('ann', id, 'buy', { orderId: '1' })),
      ...['tea', 'pot'].map((id) => event('bob', id, 'buy', { orderId: '2' })),
      event('bob', 'mat', 'buy', { orderId: '3' }),
      event('cy', 'tea'),
    ]);
    await shop.recompute();
  });

  it('gives each strategy a full list in the documented shape', async () => {
    for (const strategy of STRATEGY_NAMES) {
      const { items } = recommendations.parse(await list(`strategy=${strategy}&userId=cy&productId=tea`));
      expect(items.map(({ productId }) => productId).sort()).toEqual(['cup', 'mat', 'pot', 'rug']);
    }
  });

  it('counts the orders that held both products', async () => {
    expect((await list('strategy=bought-together&productId=tea&limit=3')).items).toMatchObject([
      { productId: 'pot', score: 2, reason: { text: 'Bought together with Green tea' } },
      { productId: 'cup', score: 1 },
      { productId: 'mat', reason: { filler: true } },
    ]);
  });

  it('follows the catalogue on the next request', async () => {
    await shop.post('/v1/products', { id: 'block', name: 'Yoga block' });
    expect(await ids('strategy=alike&productId=mat&limit=1')).toEqual(['block']);
    await shop.patch('/v1/products/block', { available: false });
    expect(await ids('strategy=alike&productId=mat')).not.toContain('block');
  });

  it('stores shop rules, each in force on the next request', async () => {
    const pin = await shop.post('/v1/rules', { effect: 'pin', productId: 'rug', from: 1_700_000_000 });
    expect(pin).toEqual({ id: expect.any(String), effect: 'pin', productId: 'rug', from: '2023-11-14T22:13:20.000Z' });
    await shop.post('/v1/rules', { id: '商/品', effect: 'hide', productId: 'tea' });
    expect(await ids('strategy=hot&limit=2')).toEqual(['rug', 'pot']);
    expect((await shop.all('/v1/rules?limit=1')).map(({ effect }) => effect)).toEqual(['pin', 'hide']);
    expect(await shop.get(`/v1/rules/${pin.id}`)).toEqual(pin);

    for (const id of [pin.id, '商/品']) await shop.delete(`/v1/rules/${encodeURIComponent(id)}`);
    expect(await ids('strategy=hot&limit=2')).toEqual(['tea', 'pot']);
    expect((await shop.request('DELETE', `/v1/rules/${pin.id}`)).status).toBe(404);
    expect((await shop.request('POST', '/v1/rules', { effect: 'pin' })).body.detail).toMatch(/^productId:/);
  });

  it('follows a tie between a visitor and a user, from either id', async () => {
    await shop.send([event('visitor:1', 'rug', 'dislike'), event('visitor:1', 'cup', 'buy')]);
    const tie = (user, id) => shop.request('POST', `/v1/users/${user}/aliases`, { id });
    for (const _ of [1, 2])
      expect((await tie('bob', 'visitor:1')).body).toEqual({ userId: 'bob', visitorId: 'visitor:1' });
    for (const userId of ['bob', 'visitor:1']) {
      expect(await ids(`userId=${userId}`)).toEqual([]);
      expect((await ids(`userId=${userId}&hide=none`)).sort()).toEqual(['cup', 'mat', 'pot', 'tea']);
    }
    const refused = await Promise.all([tie('ann', 'visitor:1'), tie('ann', 'bob'), tie('visitor:1', 'bob')]);
    expect(refused.map(({ status }) => status)).toEqual([409, 409, 400]);
  });

  it("serves the user's arm of a test, and says so in a signed id", async () => {
    const arms = [
      { name: 'A', strategy: 'hot' },
      { name: 'B', strategy: 'alike' },
    ];
    const test = await shop.post('/v1/experiments', { name: 'Cart', placement: 'cart', arms });
    const { id, strategy, arm } = await list('userId=ann&placement=cart');
    expect(arms).toContainEqual({ name: arm, strategy });
    const signer = await signerOf(shop.stores.catalogue);
    expect(signer.read(id)).toMatchObject({ userId: 'ann', strategy, placement: 'cart', experiment: test.id, arm });
    expect(await list('userId=ann&placement=cart&strategy=best')).not.toHaveProperty('arm');
  });

  it('keeps its own ids on events across a restart, and drops forged ones', async () => {
    const { id } = await list('userId=dee');
    const forged = (await list('userId=eve')).id.replace(/[^.]+$/, id.split('.').at(-1));
    await shop.restart();
    await shop.send(
      [id, forged, 'theirs'].map((recommendationId) => event('dee', 'tea', 'view', { recommendationId })),
    );
    const logged = async () =>
      (await shop.get('/v1/events?userId=dee')).items.map((one) => one.recommendationId).sort();
    await expect.poll(logged, { timeout: 10_000 }).toEqual([id, 'theirs', undefined]);
  });

  describe('with a store away', () => {
    afterEach(() => vi.restoreAllMocks());
    const CALLS = { tables: 'read', live: 'streamTime', catalogue: 'view' };
    const stop = (port, behaviour) => vi.spyOn(shop.stores[port], CALLS[port]).mockImplementation(behaviour);

    it.each(Object.keys(CALLS))('answers without %s, and says so', async (port) => {
      stop(port, () => Promise.reject(new UnavailableError(port, 'down')));
      const { items, degraded } = await list('strategy=hot&userId=cy&limit=2');
      expect([items[0].productId, items.length, degraded]).toEqual(['tea', 2, [port]]);
      vi.restoreAllMocks();
      expect(await list('strategy=hot')).not.toHaveProperty('degraded');
    });
  });
});
