import { LRUCache } from 'lru-cache';
import type { HotWindow } from '../../schema/config/jobs.js';
import { byScore, type Scored } from '../../schema/id.js';
import type { RowReader } from '../rows/rows.js';
import { Tally } from '../rows/tally.js';
import { panes, paneSizes } from './tables.js';
import { paneKeys } from './windows.js';

const REMEMBERED_WINDOWS = 16;
const LEAST_RANKED = 200;

/** A sum is named by its number of events: panes only grow, so the same number means the same counts. */
interface Remembered {
  keys: string[];
  /** All panes but the newest, which seldom change. */
  earlier?: { events: number; counts: Tally; ranked: Scored[] };
  whole?: { events: number; count: number; ranked: Scored[] };
}

const sum = (numbers: number[]) => numbers.reduce((total, number) => total + number, 0);

/** The top of a window, from its panes. It is always exact, and sums again only what has changed. */
export class HotRanking {
  readonly #windows = new LRUCache<string, Remembered>({ max: REMEMBERED_WINDOWS });

  top(rows: RowReader, window: HotWindow, end: number, count: number): Scored[] {
    const name = `${window.name}/${window.slideMs}@${end}`;
    let known = this.#windows.get(name);
    if (!known) this.#windows.set(name, (known = { keys: paneKeys(window, end) }));

    const sizes = known.keys.map((key) => rows.get(paneSizes, key).events);
    if (known.whole?.events !== sum(sizes) || known.whole.count < count) {
      if (known.earlier?.events !== sum(sizes.slice(0, -1))) known.earlier = sumOf(rows, known.keys.slice(0, -1));
      known.whole = withNewest(known.earlier, rows.get(panes, known.keys.at(-1)!), Math.max(count, LEAST_RANKED));
    }
    return known.whole.ranked.slice(0, count);
  }

  /** For when the tables were rebuilt, and panes may have shrunk. */
  clear(): void {
    this.#windows.clear();
  }
}

function sumOf(rows: RowReader, keys: string[]): NonNullable<Remembered['earlier']> {
  const counts = new Tally();
  for (const key of keys) counts.addAll(rows.get(panes, key));
  return { events: sum(counts.counts), counts, ranked: counts.entries().sort(byScore) };
}

/** A product outside the newest pane can be in the top only if it was in the top without that pane. */
function withNewest(earlier: NonNullable<Remembered['earlier']>, newest: Tally, count: number) {
  const floor = earlier.ranked[count - 1]?.[1] ?? 0;
  const ranked = earlier.ranked.slice(0, count).filter(([productId]) => newest.get(productId) === 0);
  newest.keys.forEach((productId, i) => {
    const score = earlier.counts.get(productId) + newest.counts[i]!;
    if (score >= floor) ranked.push([productId, score]);
  });
  return { events: earlier.events + sum(newest.counts), count, ranked: ranked.sort(byScore).slice(0, count) };
}
