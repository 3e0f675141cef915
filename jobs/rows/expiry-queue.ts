import type { Rows } from './rows.js';
import { jsonTable, perPartition, type Table } from './table.js';

const PAGE_ENTRIES = 256;

type Entry = [key: string, queuedAt: number];

/** Keys in the order they were queued, kept in rows, so that a job can free old state without scanning for it. */
export class ExpiryQueue {
  readonly #ends: Table<{ first: number; last: number }>;
  readonly #pages: Table<Entry[]>;

  constructor(name: string) {
    this.#ends = jsonTable(`${name}_ends`, () => ({ first: 0, last: 0 }), perPartition);
    this.#pages = jsonTable<Entry[]>(name, () => [], perPartition);
  }

  push(rows: Rows, key: string, queuedAt: number): void {
    const length = rows.edit(this.#pages, rows.get(this.#ends, 0).last).push([key, queuedAt]);
    if (length >= PAGE_ENTRIES) rows.edit(this.#ends, 0).last++;
  }

  /** Takes keys from the front for as long as they were queued at `until` or before, up to about `most`. */
  takeUntil(rows: Rows, until: number, most = Infinity): string[] {
    const keys: string[] = [];
    while (keys.length < most) {
      const { first, last } = rows.get(this.#ends, 0);
      const page = rows.get(this.#pages, first);
      const waiting = page.findIndex(([, queuedAt]) => queuedAt > until);
      const due = waiting < 0 ? page.length : waiting;
      if (due === 0) break;
      for (const [key] of rows.edit(this.#pages, first).splice(0, due)) keys.push(key);
      if (waiting >= 0 || first === last) break;
      rows.remove(this.#pages, first);
      rows.edit(this.#ends, 0).first++;
    }
    return keys;
  }

  /** Blanks these keys wherever they are queued. This reads the whole queue. */
  erase(rows: Rows, ...keys: string[]): void {
    const erased = new Set(keys);
    const { first, last } = rows.get(this.#ends, 0);
    for (let page = first; page <= last; page++) {
      if (!rows.get(this.#pages, page).some(([queued]) => erased.has(queued))) continue;
      for (const entry of rows.edit(this.#pages, page)) if (erased.has(entry[0])) entry[0] = '';
    }
  }
}
