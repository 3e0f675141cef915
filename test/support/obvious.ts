import { DateTime } from 'luxon';

// The jobs' rules, written the slow and obvious way.

const LEVEL = { view: 1, share: 2, favorite: 2, cart: 2, buy: 3 };

const counted = (events) => events.filter(({ action }) => LEVEL[action]);

/** `[text, count]`, largest first, ties in the order of their UTF-8 bytes. */
export function ranked(texts) {
  return [...new Set(texts)]
    .map((text) => [text, texts.filter((other) => other === text).length])
    .sort((a, b) => b[1] - a[1] || Buffer.compare(Buffer.from(a[0]), Buffer.from(b[0])));
}

export const eventsOf = (events, field, id) => counted(events).filter((event) => event[field] === id);

export function interestOf(events, userId) {
  const own = eventsOf(events, 'userId', userId);
  const points = own.flatMap((event, i) => {
    const last = own.slice(0, i).findLast(({ productId }) => productId === event.productId);
    if (!last || last.action === 'buy' || event.time - last.time >= 100_000) return [];
    return Array(Math.max(0, LEVEL[event.action] - LEVEL[last.action])).fill(event.productId);
  });
  return ranked(points);
}

export function hotAt(events, { sizeMs, slideMs }, at) {
  const end = at - (at % slideMs) + slideMs;
  return ranked(
    counted(events)
      .filter(({ time }) => time >= end - sizeMs && time < end)
      .map(({ productId }) => productId),
  );
}

export function trafficOf(events, grain, zone = 'UTC') {
  const placed = events.map((event) => ({
    ...event,
    start: DateTime.fromMillis(event.time, { zone }).startOf(grain).toMillis(),
  }));
  const firstStart = new Map(placed.toSorted((a, b) => b.time - a.time).map(({ userId, start }) => [userId, start]));
  return [...new Set(placed.map(({ start }) => start))]
    .sort((a, b) => a - b)
    .map((start) => {
      const inside = placed.filter((event) => event.start === start);
      const users = [...new Set(inside.map(({ userId }) => userId))];
      return {
        start: new Date(start).toISOString(),
        events: inside.length,
        pv: inside.filter(({ action }) => action === 'view').length,
        uv: users.length,
        newUsers: users.filter((userId) => firstStart.get(userId) === start).length,
      };
    });
}
