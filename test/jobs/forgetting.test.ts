import { expect, test } from 'vitest';
import { readTraffic } from '../../services/analytics/traffic.js';
import { DAY, HOUR, sampleShop } from '../support/sample-shop.js';
import { driver } from './driver.js';

const RETENTION = { retainLog: '2d', retainWindows: '1d', retainIds: '7d', retainIdleVisitors: '1d' };

test.each([{}, RETENTION])('after an erasure no row of any job is keyed by the user or names them (%j)', (settings) => {
  const userId = 'visitor:to-be-erased';
  const shop = driver(settings);
  const { events } = sampleShop({ events: 600, days: 1 });
  shop.send(
    events.map((event, i) => (i % 5 ? event : { ...event, userId, ...(i % 2 && { id: undefined, fingerprint: i }) })),
  );
  const naming = () => shop.stored().filter(([, key, bytes]) => key.includes(userId) || bytes.includes(userId));
  expect(naming().length).toBeGreaterThan(5);
  shop.submit({ controls: [{ kind: 'erasure', userId, time: 0 }] });
  expect(naming().map(([table]) => table)).toEqual([]);
});

test('past retention, late events are rejected and a forgotten visitor counts as new', async () => {
  const shop = driver(RETENTION);
  const view = (userId, time) => ({ userId, productId: 'p', action: 'view', time });
  shop.send([view('visitor:a', 0), view('member', 0)]);
  shop.send([view('other', 5 * DAY)]);
  const { rejections } = shop.send([view('visitor:a', 6 * DAY), view('member', 6 * DAY), view('member', HOUR)]);
  expect(rejections.map(({ reason }) => reason)).toEqual([expect.stringContaining('retainLog: 2d')]);
  const days = await readTraffic({ read: async (compute) => compute(shop.rows) }, { by: 'day' });
  expect(days.map(({ uv, newUsers }) => `${uv} users, ${newUsers} new`)).toEqual([
    '2 users, 2 new',
    '1 users, 1 new',
    '2 users, 1 new',
  ]);
});

test('with retention, an endless stream of one-time visitors adds only the totals of each day', () => {
  const shop = driver(RETENTION);
  const VISITORS_A_DAY = 480;
  const rowsAfter = (fromDay, toDay) => {
    for (let n = fromDay * VISITORS_A_DAY; n < toDay * VISITORS_A_DAY; n += 20) {
      const time = (n * DAY) / VISITORS_A_DAY;
      const visit = (_, i) =>
        ['view', 'cart', 'buy'].map((action) => ({
          id: action,
          userId: `visitor:${n + i}`,
          productId: `p${i}`,
          action,
          time,
        }));
      shop.send(Array.from({ length: 20 }, visit).flat(), time);
    }
    return shop.stored().length;
  };
  const [settled, later] = [rowsAfter(0, 10), rowsAfter(10, 20)];
  expect((later - settled) / 10).toBeLessThan(VISITORS_A_DAY / 10);
});
