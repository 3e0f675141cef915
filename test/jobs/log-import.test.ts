import { describe, expect, test } from 'vitest';
import { seenIds, totals } from '../../jobs/log-import/tables.js';
import { GRAINS } from '../../schema/calendar.js';
import { readTraffic } from '../../services/analytics/traffic.js';
import { trafficOf } from '../support/obvious.js';
import { DAY, iso, sampleShop, seeded } from '../support/sample-shop.js';
import { driver } from './driver.js';

const view = (fields) => ({ userId: 'u', productId: 'p', action: 'view', time: 0, ...fields });

describe('counting once', () => {
  test("an id is one user's own, and events without one all count", () => {
    const events = [view({ id: 'a' }), view({ id: 'a', time: 9 }), view({ id: 'a', userId: 'v' }), view(), view()];
    expect(driver({}, []).send(events).duplicates).toBe(1);
  });

  test("a busy user's ids are all remembered, in rows that stay small", () => {
    const shop = driver({}, []);
    const events = Array.from({ length: 40_000 }, (_, i) => view({ id: `e${i}` }));
    expect(shop.send(events).duplicates).toBe(0);
    expect(shop.send(events).duplicates).toBe(events.length);
    expect(Math.max(...[...shop.rows.all(seenIds).values()].map(({ hashes }) => hashes.length))).toBe(1024);
  });

  test('with retainIds, an id is remembered for that long and then makes room', () => {
    const shop = driver({ retainIds: '7d' }, []);
    shop.send([view({ id: 'old' })], 0);
    expect(shop.send([view({ id: 'b' }), view({ id: 'old' })], 7 * DAY).duplicates).toBe(1);
    expect(shop.send([view({ id: 'c' }), view({ id: 'old' })], 8 * DAY).duplicates).toBe(0);
  });

  test('an imported row is known by its fingerprint', () => {
    const events = [1, 2, 1].map((fingerprint) => view({ fingerprint }));
    expect(driver({}, []).send(events).duplicates).toBe(1);
  });
});

test('an event over 5 s behind the newest is late, and still counts', () => {
  const shop = driver({}, []);
  shop.send([10_000, 5000, 4999].map((time) => view({ time })));
  expect(shop.rows.get(totals, 0)).toMatchObject({ events: 3, late: 1, streamTime: 10_000, firstTime: 4999 });
});

// The sample's nine days hold the end of a month, and clock changes in Europe and North America.
test.each(['UTC', 'Europe/Berlin', 'America/New_York', 'Asia/Kathmandu'])(
  'traffic in %s is exact in any order of arrival',
  async (timeZone) => {
    const events = sampleShop({ events: 900, days: 11 }).events;
    const shop = driver({ timeZone }, []);
    const arriving = seeded(2).shuffled(events);
    for (let at = 0; at < arriving.length; at += 37) shop.send(arriving.slice(at, at + 37));
    const tables = { read: async (compute) => compute(shop.rows) };
    for (const by of GRAINS) {
      for (const channel of [undefined, 'app']) {
        const buckets = await readTraffic(tables, { by, channel });
        const own = events.filter((event) => event.channel === (channel ?? event.channel));
        expect(buckets.map((bucket) => ({ ...bucket, start: iso(bucket.start) }))).toEqual(
          trafficOf(own, by, timeZone),
        );
      }
    }
  },
);
