import { afterAll, beforeAll, expect, it } from 'vitest';
import { rankerReport } from '../../schema/api/ranker.js';
import { event, PLANTED } from '../ranker/planted.js';
import { startShop } from '../support/shop.js';

const { events } = PLANTED.paths();
let shop;
let time = events[599].time;

beforeAll(async () => {
  shop = await startShop();
  await shop.send(events.slice(0, 600));
});
afterAll(() => shop.close());

const views = (userId, ...productIds) => productIds.map((productId) => event(userId, productId, (time += 1000)));
const list = async (query) => (await shop.get(`/v1/recommendations?${query}`)).items;
const ids = async (query) => (await list(query)).map(({ productId }) => productId);

it('offers B after A as soon as three users have gone from one to the other, both new', async () => {
  await shop.send(views('fourth', 'p1'));
  expect(await ids('userId=fourth')).not.toContain('B');
  await shop.send([...['x', 'y', 'z'].flatMap((userId) => views(userId, 'A', 'B')), ...views('fourth', 'A')]);
  for (const query of ['userId=fourth&hide=seen', 'productId=A', 'userId=u3&productId=A&hide=seen']) {
    expect((await list(query))[0]).toMatchObject({ productId: 'B', reason: { productId: 'A' } });
  }
  expect(await ids('userId=fourth')).toContain('B');
});

it('draws on the history of a visitor who signs in', async () => {
  await shop.send([...views('member', 'p2'), ...views('guest', 'A')]);
  expect((await ids('userId=member&hide=seen'))[0]).not.toBe('B');
  await shop.post('/v1/users/member/aliases', { id: 'guest' });
  expect((await ids('userId=member&hide=seen'))[0]).toBe('B');
});

it('reports what it has learned, and still knows it after a restart', async () => {
  const report = rankerReport.parse(await shop.get('/v1/ranker'));
  expect(report.lessons).toBeGreaterThan(400);
  expect(report.hitRate).toBeGreaterThan(0.3);
  expect(report.signals.reduce((sum, { share }) => sum + share, 0)).toBeCloseTo(1);
  expect(report.signals.find(({ name }) => name === 'price').label).toEqual({ en: 'Similar price', zh: '价格相近' });
  await shop.restart();
  expect(await shop.get('/v1/ranker')).toEqual(report);
  expect((await ids('productId=A'))[0]).toBe('B');
});
