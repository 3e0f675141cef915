import { LRUCache } from 'lru-cache';
import { panes, paneSizes } from '../../../jobs/hot-list/tables.js';
import { paneKeys } from '../../../jobs/hot-list/windows.js';
import type { ReadonlyTally } from '../../../jobs/rows/tally.js';
import type { HotWindow } from '../../../schema/config/jobs.js';
import { byScore, type Scored } from '../../../schema/id.js';
import { MINUTE_MS } from '../../../schema/time.js';
import type { Tables } from '../../ports/stores.js';
import type { Versioned } from './leased-values.js';

interface Pane extends Pick<ReadonlyTally, 'keys' | 'counts'> {
  events: number;
}

const MOST_CACHED_ENTRIES = 1_000_000;

/** Adds up panes into windows. A pane is read from the tables again only when its size has changed. */
export class WindowSums {
  readonly #panes = new LRUCache<string, Pane>({
    maxSize: MOST_CACHED_ENTRIES,
    sizeCalculation: ({ keys }) => keys.length + 1,
    ttl: MINUTE_MS,
  });

  constructor(private readonly tables: Pick<Tables, 'read'>) {}

  /** For each end, the best `count` products. A list's version is the number of events in its window. */
  async lists(window: HotWindow, ends: number[], count: number): Promise<Versioned<Scored[]>[]> {
    const keysByWindow = ends.map((end) => paneKeys(window, end));
    const filled = await this.#read([...new Set(keysByWindow.flat())]);
    return keysByWindow.map((keys) => {
      const sums = new Map<string, number>();
      let version = 0;
      for (const { keys: ids, counts, events } of keys.flatMap((key) => filled.get(key) ?? [])) {
        version += events;
        for (let i = 0; i < ids.length; i++) sums.set(ids[i]!, (sums.get(ids[i]!) ?? 0) + counts[i]!);
      }
      return { version, value: best(sums, count) };
    });
  }

  async #read(keys: string[]): Promise<Map<string, Pane>> {
    const sizes = await this.tables.read((rows) => keys.map((key) => rows.get(paneSizes, key).events));
    const filled = new Map<string, Pane>();
    const changed: string[] = [];
    for (const [i, key] of keys.entries()) {
      const cached = this.#panes.get(key);
      if (cached && cached.events === sizes[i]) filled.set(key, cached);
      else if (sizes[i]) changed.push(key);
    }
    if (!changed.length) return filled;
    const fresh = await this.tables.read((rows) => changed.map((key) => copyOf(rows.get(panes, key))));
    for (const [i, key] of changed.entries()) {
      filled.set(key, fresh[i]!);
      this.#panes.set(key, fresh[i]!);
    }
    return filled;
  }
}

/** Its size is taken from its own counts: a batch may be stored between reading the sizes and reading the panes. */
function copyOf({ keys, counts }: ReadonlyTally): Pane {
  return { keys: [...keys], counts: [...counts], events: counts.reduce((sum, count) => sum + count, 0) };
}

function best(sums: Map<string, number>, count: number): Scored[] {
  const floor = sums.size > count ? Float64Array.from(sums.values()).sort()[sums.size - count]! : 0;
  const contenders: Scored[] = [];
  for (const entry of sums) if (entry[1] >= floor) contenders.push(entry);
  return contenders.sort(byScore).slice(0, count);
}
