import { LRUCache } from 'lru-cache';
import type { HotWindow } from '../../schema/config/jobs.js';
import { byScore, type Scored } from '../../schema/id.js';
import type { RowReader } from '../rows/rows.js';
import { Tally } from '../rows/tally.js';
import { discountedPanes, discountedPaneSizes, panes, paneSizes } from './tables.js';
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

interface Panes {
  size(rows: RowReader, key: string): number;
  counts(rows: RowReader, key: string): Tally;
}

const ALL_EVENTS: Panes = {
  size: (rows, key) => rows.get(paneSizes, key).events,
  counts: (rows, key) => rows.get(panes, key),
};

export const DISCOUNTED_EVENTS: Panes = {
  size: (rows, key) => rows.get(discountedPaneSizes, 0).get(key),
  counts: (rows, key) => (DISCOUNTED_EVENTS.size(rows, key) ? rows.get(discountedPanes, key) : new Tally()),
};

const sum = (numbers: number[]) => numbers.reduce((total, number) => total + number, 0);

/** The top of a window, from its panes. It is always exact, and sums again only what has changed. */
export class HotRanking {
  readonly #windows = new LRUCache<string, Remembered>({ max: REMEMBERED_WINDOWS });

  constructor(private readonly source = ALL_EVENTS) {}

  top(rows: RowReader, window: HotWindow, end: number, count: number): Scored[] {
    const name = `${window.name}/${window.slideMs}@${end}`;
    let known = this.#windows.get(name);
    if (!known) this.#windows.set(name, (known = { keys: paneKeys(window, end) }));

    const sizes = known.keys.map((key) => this.source.size(rows, key));
    if (known.whole?.events !== sum(sizes) || known.whole.count < count) {
      const countsOf = (key: string) => this.source.counts(rows, key);
      if (known.earlier?.events !== sum(sizes.slice(0, -1)))
        known.earlier = sumOf(known.keys.slice(0, -1).map(countsOf));
      known.whole = withNewest(known.earlier, countsOf(known.keys.at(-1)!), Math.max(count, LEAST_RANKED));
    }
    return known.whole.ranked.slice(0, count);
  }

  /** For when the tables were rebuilt, and panes may have shrunk. */
  clear(): void {
    this.#windows.clear();
  }
}

function sumOf(parts: Tally[]): NonNullable<Remembered['earlier']> {
  const counts = new Tally();
  for (const part of parts) counts.addAll(part);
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
