import { expect, test } from 'vitest';
import { DAY, iso, sampleShop } from '../support/sample-shop.js';
import { startShop } from '../support/shop.js';

test('past retention the log, rejected input and windows go, and the totals stay', async ({ onTestFinished }) => {
  const shop = await startShop();
  onTestFinished(shop.close);
  const { events } = sampleShop({ events: 4000 });
  const rejections = [{ reason: 'old', input: '', origin: 'test' }];
  await shop.stores.intake.submit({ events, rejections, arrivedAt: Date.now() - 3 * DAY });
  await shop.request('POST', '/v1/events', { userId: 'recent' });
  const traffic = await shop.all('/v1/stats/traffic?by=day');

  await shop.restart({ retainLog: '2d', retainRejections: '2d', retainWindows: '2d' });
  await expect.poll(() => shop.all('/v1/rejections')).toMatchObject([{ input: '{"userId":"recent"}' }]);
  const kept = await shop.all('/v1/events?limit=10000');
  const recent = events.filter(({ time }) => time >= events.at(-1).time - 2 * DAY);
  expect(kept.slice(0, recent.length).map(({ id }) => id)).toEqual(recent.map(({ id }) => id).reverse());
  expect(kept.length).toBeLessThanOrEqual(recent.length + 1024);
  expect(await shop.all('/v1/stats/traffic?by=day')).toEqual(traffic);
  expect((await shop.request('GET', `/v1/hot?at=${iso(events[0].time)}`)).body.detail).toContain('retainWindows: 2d');
});
