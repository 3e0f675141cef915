import type { Rows } from '../../../jobs/rows/rows.js';
import type { CellTable, RowKey, Table } from '../../../jobs/rows/table.js';
import type { Tally } from '../../../jobs/rows/tally.js';
import { similarityTables } from '../../../jobs/similarity/tables.js';
import { borrow, type Bytes } from '../../storage/lmdb/database.js';
import { rowKey } from '../../storage/lmdb/keys.js';
import type { Change, SegmentStore } from '../../storage/segments/segment-store.js';
import { CacheGeneration, type Entry } from './cache-generation.js';
import { CellBuffer } from './cells.js';

/** A row in memory takes about this much, plus a multiple of its stored size: more if it is stored as text. */
const ENTRY_BYTES = 450;
const TEXT_SWELLING = 4;
const JSON_STARTS = [0x5b, 0x7b];

interface CachedTable {
  table: Table;
  young: CacheGeneration;
  old: CacheGeneration;
  dirty: Entry[];
}

export const isSimilarityTable = (table: Table): boolean => Object.hasOwn(similarityTables, table.name);

/**
 * The write-back cache between the jobs and the state store. A row that is used joins the young generation. When that is
 * full, the old one is dropped whole and the young takes its place. A changed row stays until it is flushed, and a flush
 * writes them all, so the store always holds the state as it was between two batches.
 */
export class RowCache implements Rows {
  readonly cells: CellBuffer;
  dirtyBytes = 0;
  readonly #tables: (CachedTable | undefined)[] = [];
  #youngBytes = 0;

  constructor(
    readonly store: SegmentStore,
    public generationBytes: number,
    private readonly neighbours?: Bytes,
  ) {
    this.cells = new CellBuffer(store);
  }

  get<Row>(table: Table<Row>, key: RowKey): Row {
    const cached = this.#cached(table);
    const { denseRows } = cached.young;
    const row = typeof key === 'number' && key < denseRows.length ? denseRows[key] : undefined;
    return (row ?? this.#entry(cached, key).row) as Row;
  }

  count(table: Table<Tally>, key: RowKey, column: string): number {
    return this.get(table, key).get(column);
  }

  edit<Row>(table: Table<Row>, key: RowKey): Row {
    const entry = this.#dirtyEntry(table, key);
    entry.isRemoved = false;
    return entry.row as Row;
  }

  remove(table: Table, key: RowKey): void {
    const entry = this.#dirtyEntry(table, key);
    entry.isRemoved = true;
    entry.row = table.empty();
    this.#cached(table).young.set(entry);
  }

  setCell(table: CellTable, key: string, column: string, count: number): void {
    this.cells.set(table.name, key, column, count);
  }

  /** Forgets the tables that were written behind the cache's back. */
  forget(isStale: (table: Table) => boolean): void {
    for (const cached of this.#tables) if (cached && isStale(cached.table)) this.#tables[cached.table.slot] = undefined;
  }

  /** Drops the old generation if the young one is full. */
  trim(): void {
    if (this.#youngBytes <= this.generationBytes) return;
    for (const cached of this.#tables) {
      if (!cached) continue;
      for (const entry of cached.dirty) if (!cached.young.get(entry.key)) cached.young.set(entry);
      [cached.old, cached.young] = [cached.young, cached.old];
      cached.young.clear();
    }
    this.#youngBytes = 0;
  }

  /** Writes every changed row to the store, or none. No job may run meanwhile. */
  *flush(): Generator<void> {
    const weights: number[] = [];
    yield* this.store.write(this.#changes(weights));
    let at = 0;
    this.#takeDirty((entry) => {
      const weight = weights[at++]!;
      this.#youngBytes += weight - entry.weight;
      entry.weight = weight;
      entry.isDirty = false;
    });
    this.cells.keep();
  }

  /** Drops every change since the last flush. */
  discard(): void {
    this.#takeDirty(({ key }, { young, old }) => [young, old].forEach((generation) => generation.delete(key)));
    this.cells.discard();
  }

  *#changes(weights: number[]): Generator<Change> {
    for (const cached of this.#tables) {
      for (const { key, row, weight, isRemoved } of cached?.dirty ?? []) {
        const value = isRemoved ? undefined : cached!.table.encode(row);
        weights.push((value?.length ?? 0) * (typeof value === 'string' ? TEXT_SWELLING : 1));
        yield [cached!.table.name, key, value, weight > 0];
      }
    }
  }

  #takeDirty(visit: (entry: Entry, cached: CachedTable) => void): void {
    for (const cached of this.#tables) for (const entry of cached?.dirty.splice(0) ?? []) visit(entry, cached!);
    this.dirtyBytes = 0;
  }

  #dirtyEntry(table: Table, key: RowKey): Entry {
    const cached = this.#cached(table);
    const entry = this.#entry(cached, key);
    if (!entry.isDirty) {
      entry.isDirty = true;
      cached.dirty.push(entry);
      this.dirtyBytes += ENTRY_BYTES + entry.weight;
    }
    return entry;
  }

  #cached(table: Table): CachedTable {
    return (this.#tables[table.slot] ??= {
      table,
      young: new CacheGeneration(),
      old: new CacheGeneration(),
      dirty: [],
    });
  }

  #entry(cached: CachedTable, key: RowKey): Entry {
    let entry = cached.young.get(key);
    if (entry === undefined) {
      entry = cached.old.get(key) ?? this.#load(cached.table, key);
      cached.young.set(entry);
      this.#youngBytes += ENTRY_BYTES + entry.weight;
    }
    return entry;
  }

  #load(table: Table, key: RowKey): Entry {
    const bytes =
      this.neighbours && isSimilarityTable(table)
        ? borrow(this.neighbours, rowKey(table.name, String(key)))
        : this.store.get(table.name, key);
    const weight = bytes ? bytes.length * (JSON_STARTS.includes(bytes[0]!) ? TEXT_SWELLING : 1) : 0;
    return { key, row: bytes ? table.decode(bytes) : table.empty(), weight, isDirty: false, isRemoved: false };
  }
}
