import { expect } from 'vitest';
import { eventsOf, hotAt, interestOf, ranked, trafficOf } from '../support/obvious.js';

/** Checks the tables, windows, traffic and logs of a service against the obvious reading of these events. */
export async function expectCounted(service, { userIds, productIds }, events, searchable = events) {
  const pairs = async (path, ...fields) => (await service.all(path)).map((item) => fields.map((field) => item[field]));
  const same = async (got, want) => expect(new Map(await got)).toEqual(new Map(want));

  expect(await service.get('/v1/stats')).toMatchObject({ events: events.length, lag: 0 });
  for (const userId of userIds) {
    const path = `/v1/users/${encodeURIComponent(userId)}`;
    const chosen = eventsOf(events, 'userId', userId).map(({ productId }) => productId);
    await same(pairs(`${path}/history?limit=1000`, 'productId', 'count'), ranked(chosen));
    await same(pairs(`${path}/interest?limit=1000`, 'productId', 'score'), interestOf(events, userId));
  }
  for (const productId of productIds.slice(0, 16)) {
    const users = eventsOf(events, 'productId', productId).map(({ userId }) => userId);
    await same(
      pairs(`/v1/products/${encodeURIComponent(productId)}/history?limit=1000`, 'userId', 'count'),
      ranked(users),
    );
  }
  const newest = Math.max(...events.map(({ time }) => time));
  const day = { sizeMs: 86_400_000, slideMs: 3_600_000 };
  expect(await pairs('/v1/hot?window=24h&limit=100', 'productId', 'score')).toEqual(hotAt(events, day, newest));
  const traffic = await service.all('/v1/stats/traffic?by=hour&limit=1000');
  expect(traffic.filter((bucket) => bucket.events)).toEqual(trafficOf(events, 'hour'));
  expect(await service.all('/v1/events?limit=10000')).toHaveLength(searchable.length);
}
