import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { DAY_MS, MINUTE_MS } from '../../schema/time.js';
import { IdSigner, signerOf } from '../../services/attribution/signing.js';
import { serverEvents } from '../analytics/server-events.js';
import { startShop } from '../support/shop.js';

const KEYS = { adminKey: 'admin-key-of-the-analytics-tests', publicKey: 'public-key-of-the-analytics-tests' };
const asPublic = { authorization: `Bearer ${KEYS.publicKey}` };
const arms = [{ strategy: 'hot' }, { strategy: 'best' }];

let shop;
beforeAll(async () => (shop = await startShop({ ...KEYS, maxLiveConnections: 2 })));
afterAll(() => shop.close());

const watch = (signal) =>
  fetch(`${shop.url}/v1/live`, { headers: { authorization: `Bearer ${KEYS.adminKey}` }, signal });

describe('an empty shop', () => {
  it('has reports of zeros', async () => {
    const { current, items } = await shop.get('/v1/analytics/overview');
    expect([Math.max(...Object.values(current)), items.length]).toEqual([0, 7]);
    for (const path of [
      'analytics/breakdown?by=city',
      'analytics/hot?by=channel',
      'analytics/results',
      'experiments',
    ]) {
      expect((await shop.get(`/v1/${path}`)).items).toEqual([]);
    }
    expect(await shop.get('/v1/live/snapshot')).toMatchObject({ streamTime: null, lastHour: 0, hot: { items: [] } });
  });

  it.each([
    ['overview?from=yesterday', /^from: must be a date/],
    ['overview?from=2026-02-30', /^from: must be a date/],
    ['overview?from=2026-03-02&to=2026-03-01', /^from: must be before to/],
    ['overview?from=0001-01-01', /^from: must be a date/],
    ['funnel?from=1970-01-01&to=2100-01-01', /^from: a range is at most/],
    ['users?from=2020-01-01&to=2026-01-01&by=day', /^by: a series by day/],
    ['breakdown?by=constructor', /^by: "constructor" is not counted; use channel/],
    ['breakdown?by=city&limit=0', /^limit: /],
    ['hot?by=channel&hours=49', /^hours: /],
  ])('refuses %s', async (path, detail) => {
    const { status, body } = await shop.request('GET', `/v1/analytics/${path}`);
    expect([status, body.detail]).toEqual([400, expect.stringMatching(detail)]);
  });
});

describe('the live feed', () => {
  it('pushes an event, with the change in rank that it makes', async () => {
    const time = Date.parse('2026-03-01T10:00Z');
    const view = (productId, after) => ({ userId: 'ann', productId, action: 'view', time: time + after });
    await shop.send([view('old', 0), view('old', 0), view('rising', 0)]);

    const reply = await watch();
    expect(reply.headers.get('content-type')).toMatch(/^text\/event-stream/);
    let sent, last;
    for await (const { event, data } of serverEvents(reply)) {
      sent ??= await shop.send(['rising', 'rising', 'new'].map((productId) => view(productId, 5 * MINUTE_MS)));
      if (event === 'snapshot') last = data;
      if (last?.today.pv === 6 && last.hot.items.length === 3 && last.hot.items[0].score === 3) break;
    }
    expect(last.hot.items.map(({ productId, previousRank }) => [productId, previousRank])).toEqual([
      ['rising', 2],
      ['old', 1],
      ['new', null],
    ]);
    expect(last.lags.map(({ job }) => job)).toEqual(expect.arrayContaining(['log-import', 'analytics', 'results']));
  });

  it('frees the place of a viewer who leaves, refuses one too many, and ends with the service', async () => {
    const viewers = [];
    await expect
      .poll(async () => {
        const reply = await watch();
        if (reply.ok) viewers.push(reply);
        return viewers.length;
      })
      .toBe(2);
    expect((await shop.request('GET', '/v1/live')).status).toBe(503);
    const endings = viewers.map((reply) => reply.text());
    await shop.restart();
    expect(await Promise.all(endings)).toEqual([expect.stringContaining('retry:'), expect.stringContaining('retry:')]);
  });
});

describe('impressions', () => {
  const label = (more) => ({ userId: 'ann', strategy: 'alike', servedAt: Date.now(), ...more });
  const shownBy = async (strategy, query) =>
    (await shop.get(`/v1/analytics/results?${query}`)).strategies.find((row) => row.strategy === strategy);
  const lately = () => `from=${Date.now() - DAY_MS}&to=${Date.now() + DAY_MS}`;

  it('are checked one by one, and a forged id earns nothing', async () => {
    const signer = await signerOf(shop.stores.catalogue);
    const forged = new IdSigner('another secret').sign(label());
    const receipt = await shop.post('/v1/impressions?wait=true', [
      { recommendationId: forged, productIds: ['p'] },
      { recommendationId: signer.sign(label()), productIds: ['p', 7] },
      { recommendationId: signer.sign(label({ servedAt: Date.now() - 3 * DAY_MS })), productIds: ['p'] },
      { recommendationId: signer.sign(label()), productIds: [] },
      null,
    ]);
    expect([receipt.accepted, receipt.rejected.map(({ index }) => index)]).toEqual([1, [0, 2, 3, 4]]);
    await shop.send(
      ['view', 'buy'].map((action) => ({ userId: 'ann', productId: 'p', action, recommendationId: forged })),
    );
    expect(await shownBy('alike', lately())).toMatchObject({ impressions: 2, clicks: 0, purchases: 0 });
  });

  it.each([
    [400, undefined],
    [400, []],
    [400, { recommendationId: 'r1.x.y', productIds: ['p'] }],
    [413, Array.from({ length: 1001 }, () => ({}))],
  ])('get %i when none is usable, or there are too many', async (status, body) => {
    expect((await shop.request('POST', '/v1/impressions', body)).status).toBe(status);
  });

  it('from a crawler are not counted', async () => {
    const recommendationId = (await signerOf(shop.stores.catalogue)).sign(label());
    const headers = { ...asPublic, 'user-agent': 'Mozilla/5.0 (compatible; Googlebot/2.1)' };
    const { body } = await shop.request('POST', '/v1/impressions', { recommendationId, productIds: ['p'] }, headers);
    expect(body).toEqual({ accepted: 0, rejected: [] });
  });

  it('cannot be backdated with the public key', async () => {
    const recommendationId = (await signerOf(shop.stores.catalogue)).sign(label({ strategy: 'hot-profile' }));
    const impression = { recommendationId, productIds: ['p'], time: '2020-01-01T00:00Z' };
    expect((await shop.request('POST', '/v1/impressions?wait=true', impression, asPublic)).status).toBe(202);
    await shop.stores.intake.settle();
    expect(await shownBy('hot-profile', lately())).toMatchObject({ impressions: 1 });
  });
});

describe('an A/B test', () => {
  it('serves its arms until it is stopped, and credits a purchase made after signing in', async () => {
    await shop.post('/v1/products', { id: 'lamp' });
    const { id } = await shop.post('/v1/experiments', { name: 'home', placement: 'home', arms });
    const listFor = (userId) => shop.get(`/v1/recommendations?placement=home&userId=${userId}`);

    const userId = `visitor:${'a'.repeat(32)}`;
    const list = await listFor(userId);
    expect(list).toMatchObject({ experiment: id, strategy: { A: 'hot', B: 'best' }[list.arm] });
    await shop.post('/v1/impressions', { recommendationId: list.id, productIds: ['lamp'] });
    await shop.send({ userId, productId: 'lamp', action: 'view', recommendationId: list.id });
    await shop.post('/v1/users/bob/aliases', { id: userId });
    await shop.send({ userId: 'bob', productId: 'lamp', action: 'buy', value: 19.99 });
    await shop.stores.intake.settle();

    const { items } = await shop.get('/v1/analytics/results');
    const figures = { impressions: 1, clicks: 1, purchases: 1, revenue: 19.99 };
    expect(items).toContainEqual({ strategy: list.strategy, placement: 'home', ...figures });
    const report = await shop.post(`/v1/experiments/${id}/stop`);
    expect(report.arms.find(({ name }) => name === list.arm)).toMatchObject({
      users: 1,
      revenue: { mean: { value: 19.99 } },
    });
    expect((await listFor('bob')).experiment).toBeUndefined();

    await shop.delete(`/v1/experiments/${id}`);
    expect((await shop.request('GET', `/v1/experiments/${id}`)).status).toBe(404);
  });

  it('needs two arms, and a placement that no other test covers', async () => {
    const start = async (more) => (await shop.request('POST', '/v1/experiments', { name: 'n', arms, ...more })).status;
    expect(await start({ arms: arms.slice(1) })).toBe(400);
    expect((await Promise.all([start({ placement: 'cart' }), start({ placement: 'cart' })])).sort()).toEqual([
      201, 409,
    ]);
    expect([await start({}), await start({ placement: 'home' })]).toEqual([409, 201]);
  });
});
