import { expect, it } from 'vitest';
import { byScore } from '../../schema/id.js';
import { DAY_MS } from '../../schema/time.js';
import { Random } from '../../services/demo/random.js';
import { shuffled } from './history.js';
import { startPartitions } from './partitions.js';

const START = Date.parse('2026-01-31');
const random = new Random('sources');

// Mostly values seen once, and a long tail of others, some of which are rare on one day and common on the next.
const events = Array.from({ length: 16_000 }, (_, i) => {
  const day = random.between(0, 1);
  const source = random.chance(0.7) ? `once${i}` : `s${Math.floor(200 ** random.next()) + day * 30}`;
  return { userId: `u${i % 50}`, productId: 'p', action: 'view', time: START + day * DAY_MS, source };
});

function shopOf(ordered, partitions, batch) {
  const shop = startPartitions({}, partitions);
  for (let i = 0; i < ordered.length; i += batch) shop.submit({ events: ordered.slice(i, i + batch) });
  return shop;
}

it.each([
  ['shuffled', () => shopOf(shuffled(events, random), 2, 100)],
  [
    'with the rare values first',
    () =>
      shopOf(
        events.toSorted((a, b) => a.source.localeCompare(b.source)),
        1,
        5,
      ),
  ],
  ['in one batch', () => shopOf(events, 1, events.length)],
])('lists exactly the values above the cut when there are too many, %s', async (_, start) => {
  const shop = start();
  for (const days of [1, 2]) {
    const to = START + days * DAY_MS;
    const inRange = events.filter(({ time }) => time < to);
    const counts = new Map();
    for (const { source } of inRange) counts.set(source, (counts.get(source) ?? 0) + 1);
    const leaders = [...counts].filter(([, count]) => count > inRange.length / 500).sort(byScore);

    const { items, other, cutAt } = await shop.reports.breakdown({ by: 'source', from: START, to, limit: 1000 });
    expect(items.map(({ value, pv }) => [value, pv])).toEqual(leaders);
    expect(cutAt).toBe(Math.floor(inRange.length / 500) + 1);
    expect(other.events).toBe(leaders.reduce((rest, [, count]) => rest - count, inRange.length));
  }
  expect(Math.max(...shop.restart().map((row) => row.length))).toBeLessThan(50_000);
});

it('ranks every one of a thousand values', async () => {
  const few = events.slice(0, 1000).map((event, i) => ({ ...event, source: `s${i}` }));
  const { items, cutAt } = await shopOf(few, 2, 100).reports.breakdown({ by: 'source', limit: 1000 });
  expect([items.length, cutAt]).toEqual([1000, null]);
});
