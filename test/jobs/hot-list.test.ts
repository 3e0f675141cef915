import { expect, test } from 'vitest';
import { HotRanking } from '../../jobs/hot-list/ranking.js';
import { leaders, LEADERS } from '../../jobs/hot-list/tables.js';
import { windowEnd } from '../../jobs/hot-list/windows.js';
import { byScore } from '../../schema/id.js';
import { hotAt, ranked } from '../support/obvious.js';
import { seeded } from '../support/sample-shop.js';
import { driver } from './driver.js';

const view = (productId, time) => ({ userId: 'u', productId, action: 'view', time });

test('a window holds its start and not its end', () => {
  const shop = driver({ hotWindows: '60s/5s' }, ['hot-list']);
  shop.send([view('before', 4999), view('first', 5000), view('last', 64_999), view('after', 65_000)]);
  const [window] = shop.config.hotWindows;
  expect(windowEnd(window, 60_000)).toBe(65_000);
  expect(new HotRanking().top(shop.rows, window, 65_000, 10).flat()).toEqual(['first', 1, 'last', 1]);
});

test('a ranking that is kept between reads stays exact as events come in any order', () => {
  const { below } = seeded(3);
  const shop = driver({ hotWindows: '20s/5s' }, ['hot-list']);
  const [window] = shop.config.hotWindows;
  const ranking = new HotRanking();
  const events = [];
  for (let round = 0; round < 60; round++) {
    const from = round % 3 ? 25_000 : 0;
    const batch = Array.from({ length: below(60) }, () =>
      view(`p${below(1 + below(900))}`, from + below(30_000 - from)),
    );
    shop.send(batch);
    events.push(...batch);
    const [at, count] = [20_000 + below(10_000), 1 + below(300)];
    expect(ranking.top(shop.rows, window, windowEnd(window, at), count)).toEqual(
      hotAt(events, window, at).slice(0, count),
    );
  }
});

test('the all-time leaders are exact, also one that had dropped out', () => {
  const { below } = seeded(4);
  const shop = driver({}, ['hot-list']);
  const ids = [...Array.from({ length: 9000 }, () => `p${below(4000)}`), ...Array(30).fill('p3999')];
  for (let at = 0; at < ids.length; at += 100) shop.send(ids.slice(at, at + 100).map((id) => view(id, 0)));
  const row = shop.rows.get(leaders, 0);
  expect(row.size).toBeLessThanOrEqual(2 * LEADERS);
  expect(row.entries().sort(byScore).slice(0, LEADERS)).toEqual(ranked(ids).slice(0, LEADERS));
});
