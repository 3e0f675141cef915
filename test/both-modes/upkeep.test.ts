import { rmSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { exportShop, importShop } from '../../services/export/commands.js';
import { trafficOf } from '../support/obvious.js';
import { answersOf, sampleShop, stock } from '../support/sample-shop.js';
import { scratchFolder, startShop } from '../support/shop.js';

const DEADLINE = { timeout: 60_000, interval: 500 };
const sample = sampleShop({ events: 1200 });
// Every third event has no id, and some of those are exact repeats.
sample.events = sample.events.flatMap(({ id, ...event }, i) =>
  i % 3 ? { id, ...event } : i % 2 ? event : [event, event],
);
let shop;
let answers;

beforeAll(async () => {
  shop = await startShop();
  await stock(shop, sample);
  await shop.post('/v1/users/u1/aliases', { id: 'visitor:tied' });
  await shop.post('/v1/rules', { effect: 'pin', productId: 'p1' });
  await shop.recompute();
});
afterAll(() => shop.close());

test('the whole log can be listed', async () => {
  await expect
    .poll(async () => (answers = await answersOf(shop, sample)).log.length, DEADLINE)
    .toBe(sample.events.length);
});

test('an export, read into another shop twice over, gives the same answers', async ({ onTestFinished }) => {
  const folder = scratchFolder();
  const other = await startShop();
  onTestFinished(() => other.close().then(() => rmSync(folder, { recursive: true })));
  expect(await exportShop({ ...shop.config }, folder)).toMatchObject({ events: sample.events.length, notices: 1 });
  await importShop({ ...other.config }, folder);
  await importShop({ ...other.config }, folder);

  await expect.poll(() => answersOf(other, sample), DEADLINE).toEqual(answers);
  expect(await other.get('/v1/rules')).toEqual(await shop.get('/v1/rules'));
  expect((await other.get('/v1/users/u1/export')).aliases).toEqual(['visitor:tied']);
  expect(await exportShop({ ...other.config }, folder)).toMatchObject({ events: sample.events.length, notices: 1 });
});

test('a rebuild gives the same answers, and ids are still counted once', async () => {
  expect(await shop.stores.upkeep.rebuild()).toEqual({ events: sample.events.length });
  await shop.send(sample.events.filter(({ id }) => id));
  await expect.poll(() => answersOf(shop, sample), DEADLINE).toEqual(answers);
});

test('changed settings take effect with a rebuild, and not before', async () => {
  const days = () => shop.all('/v1/stats/traffic?by=day');
  await shop.restart({ timeZone: 'Asia/Tokyo', profileAttributes: ['size'] });
  expect(await days()).toEqual(trafficOf(sample.events, 'day'));
  expect(shop.config.timeZone).toBe('UTC');
  await shop.stores.upkeep.rebuild();
  await expect.poll(days, DEADLINE).toEqual(trafficOf(sample.events, 'day', 'Asia/Tokyo'));
  expect(await shop.all('/v1/users/u2/profile')).toEqual([
    { attribute: 'size', value: 'M', count: expect.any(Number) },
  ]);
});

test('an erased user and their visitor are gone from every answer, and a rebuild does not bring them back', async () => {
  await shop.send([
    { userId: 'visitor:tied', productId: 'p1', action: 'view', time: sample.events[0].time },
    { userId: 'u1' },
  ]);
  await shop.recompute();
  const held = await shop.get('/v1/users/u1/export');
  expect(held.events).toHaveLength(sample.events.filter(({ userId }) => userId === 'u1').length + 1);
  const paths = [
    '/v1/users',
    '/v1/events',
    '/v1/rejections',
    ...held.history.map(({ productId }) => `/v1/products/${encodeURIComponent(productId)}/history`),
    ...held.similar.history.slice(0, 5).map(({ userId }) => `/v1/users/${encodeURIComponent(userId)}/similar`),
  ];
  const naming = async () => {
    const replies = await Promise.all(paths.map((path) => shop.get(`${path}?limit=10000`)));
    return paths.filter((_, i) => /"(u1|visitor:tied)\\?"/.test(JSON.stringify(replies[i])));
  };
  await expect.poll(naming, DEADLINE).toEqual(paths);

  await shop.delete('/v1/users/u1');
  await expect.poll(naming, DEADLINE).toEqual([]);
  expect((await shop.get('/v1/stats')).events).toBe(sample.events.length + 1);
  await shop.stores.upkeep.rebuild();
  expect(await naming()).toEqual([]);
  const nothing = { user: null, aliases: [], events: [], history: [], interest: [], profile: [] };
  expect(await shop.get('/v1/users/u1/export')).toMatchObject(nothing);
  expect(await shop.get('/v1/users/visitor:tied/export')).toMatchObject(nothing);
});
