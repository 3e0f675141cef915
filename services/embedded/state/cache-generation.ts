import type { RowKey, Table } from '../../../jobs/rows/table.js';

/** Numbers below this index an array, which spares the two cache misses of a Map. */
const DENSE_KEYS = 2 ** 21;

export interface Entry {
  key: RowKey;
  row: unknown;
  /** About how much memory its content takes; 0 when the store has no such row. */
  weight: number;
  isDirty: boolean;
  isRemoved: boolean;
}

/** One generation of a table's cached rows. */
export class CacheGeneration {
  /** The rows of the small numbers again, so that reading one does not go by its entry. */
  readonly denseRows: unknown[] = [];
  readonly #dense: (Entry | undefined)[] = [];
  readonly #sparse = new Map<RowKey, Entry>();
  readonly #denseKeys: number;
  /** About how much memory its rows take. */
  bytes = 0;

  constructor({ isScattered }: Table) {
    this.#denseKeys = isScattered ? 0 : DENSE_KEYS;
  }

  get(key: RowKey): Entry | undefined {
    return typeof key === 'number' && key >= 0 && key < this.#denseKeys ? this.#dense[key] : this.#sparse.get(key);
  }

  set(entry: Entry): void {
    const { key } = entry;
    if (typeof key !== 'number' || key < 0 || key >= this.#denseKeys) return void this.#sparse.set(key, entry);
    // An array with a long gap would turn into a hash table.
    while (this.#dense.length < key) {
      this.#dense.push(undefined);
      this.denseRows.push(undefined);
    }
    this.#dense[key] = entry;
    this.denseRows[key] = entry.row;
  }

  delete(key: RowKey): void {
    if (typeof key === 'number' && this.#dense[key]) this.#dense[key] = this.denseRows[key] = undefined;
    this.#sparse.delete(key);
  }

  /** The arrays are kept: they are as long as the highest key, however few rows they hold. */
  clear(): void {
    this.#dense.fill(undefined);
    this.denseRows.fill(undefined);
    this.#sparse.clear();
    this.bytes = 0;
  }
}
