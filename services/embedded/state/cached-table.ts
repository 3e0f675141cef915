import type { RowKey, Table } from '../../../jobs/rows/table.js';

/** Numbers below this index an array, which spares the two cache misses of a Map. */
const DENSE_KEYS = 2 ** 21;
/** A row in memory takes about this much, plus its weight. */
export const ENTRY_BYTES = 150;
const HAND_STEPS = 64;

export interface Entry {
  key: RowKey;
  /** Undefined once it is dropped. */
  row: unknown;
  /** About how much memory its content takes; 0 when the store has no such row. */
  weight: number;
  /** How many more times the clock's hand will pass it by. */
  lives: number;
  isDirty: boolean;
  isRemoved: boolean;
}

/** One table's rows in the cache. */
export class CachedTable {
  /** The rows of the small numbers again, so that reading one does not go by its entry. */
  readonly denseRows: unknown[] = [];
  dirty: Entry[] = [];
  bytes = 0;
  readonly #dense: (Entry | undefined)[] = [];
  readonly #sparse = new Map<RowKey, Entry>();
  readonly #denseKeys: number;
  /** The hand is at the front. */
  readonly #clock: Entry[] = [];

  constructor(readonly table: Table) {
    this.#denseKeys = table.isScattered ? 0 : DENSE_KEYS;
  }

  get(key: RowKey): Entry | undefined {
    return this.#isDense(key) ? this.#dense[key] : this.#sparse.get(key);
  }

  add(entry: Entry): Entry {
    const { key } = entry;
    this.bytes += ENTRY_BYTES + entry.weight;
    this.#clock.push(entry);
    if (!this.#isDense(key)) return (this.#sparse.set(key, entry), entry);
    // An array with a long gap would turn into a hash table.
    while (this.#dense.length <= key) {
      this.#dense.push(undefined);
      this.denseRows.push(undefined);
    }
    this.denseRows[key] = entry.row;
    return (this.#dense[key] = entry);
  }

  setRow(entry: Entry, row: unknown): void {
    entry.row = row;
    if (this.#isDense(entry.key)) this.denseRows[entry.key] = row;
  }

  drop(entry: Entry): void {
    if (entry.row === undefined) return;
    this.table.recycle?.(entry.row);
    this.setRow(entry, undefined);
    this.bytes -= ENTRY_BYTES + entry.weight;
    if (this.#isDense(entry.key)) this.#dense[entry.key] = undefined;
    else this.#sparse.delete(entry.key);
  }

  dropClean(entries: Iterable<Entry>): void {
    for (const entry of entries) if (!entry.isDirty) this.drop(entry);
  }

  /** Moves the hand on by a step, and returns the rows that it passed with no lives left. */
  coldEntries(): Entry[] {
    const passed = this.#clock.splice(0, Math.ceil(this.#clock.length / HAND_STEPS));
    return passed.filter((entry) => entry.row !== undefined && this.#clock.push(entry) && entry.lives-- <= 0);
  }

  #isDense(key: RowKey): key is number {
    return typeof key === 'number' && key >= 0 && key < this.#denseKeys;
  }
}
