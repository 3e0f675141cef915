import type { Rows } from '../../../jobs/rows/rows.js';
import type { CellTable, RowKey, Table } from '../../../jobs/rows/table.js';
import type { Tally } from '../../../jobs/rows/tally.js';
import { similarityTables } from '../../../jobs/similarity/tables.js';
import { atOnce } from '../../platform/turns.js';
import { borrow, type Bytes } from '../../storage/lmdb/database.js';
import { rowKey } from '../../storage/lmdb/keys.js';
import type { Change, SegmentStore } from '../../storage/segments/segment-store.js';
import { CacheGeneration, type Entry } from './cache-generation.js';
import { CellBuffer } from './cells.js';

/** A row in memory takes about this much, plus a multiple of its stored size: more if it is stored as text. */
const ENTRY_BYTES = 300;
const TEXT_SWELLING = 4;
const JSON_STARTS = [0x5b, 0x7b];

interface CachedTable {
  table: Table;
  young: CacheGeneration;
  old: CacheGeneration;
  dirty: Entry[];
  dirtyBytes: number;
}

export const isSimilarityTable = (table: Table): boolean => Object.hasOwn(similarityTables, table.name);

/**
 * The write-back cache between the jobs and the state store. A row that is used joins the young generation. When that is
 * full, the old one is dropped whole and the young takes its place. A changed row stays until it is written. A flush
 * writes them all, and is a savepoint: the state as it was between two batches, to which the cache can go back.
 */
export class RowCache implements Rows {
  readonly cells: CellBuffer;
  readonly #tables: (CachedTable | undefined)[] = [];
  /** For each table that was spilled since the last flush, where it ended before. */
  readonly #spilledFrom = new Map<string, number>();

  constructor(
    readonly store: SegmentStore,
    readonly generationBytes: number,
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

  get dirtyBytes(): number {
    return this.#inUse().reduce((sum, { dirtyBytes }) => sum + dirtyBytes, 0);
  }

  /** Drops the old generation if the young one is full. */
  trim(): void {
    if (this.#inUse().reduce((sum, { young }) => sum + young.bytes, 0) <= this.generationBytes) return;
    for (const cached of this.#inUse()) {
      for (const entry of cached.dirty) if (!cached.young.get(entry.key)) cached.young.set(entry);
      [cached.old, cached.young] = [cached.young, cached.old];
      cached.young.clear();
    }
  }

  /** Writes every changed row to the store, or none. No job may run meanwhile. */
  *flush(): Generator<void> {
    yield* this.#write(this.#inUse());
    this.#spilledFrom.clear();
    this.cells.keep();
  }

  /** The same for the scattered tables, which are then forgotten. Rows that go this soon cost the collector nothing. */
  *spill(): Generator<void> {
    const changed = this.#inUse().filter(({ table, dirty }) => table.isScattered && dirty.length);
    for (const { name } of changed.map(({ table }) => table)) {
      if (!this.#spilledFrom.has(name)) this.#spilledFrom.set(name, this.store.endOf(name));
    }
    yield* this.#write(changed);
    this.forget(({ isScattered = false }) => isScattered);
  }

  /** Drops every change since the last flush. */
  discard(): void {
    for (const [name, end] of this.#spilledFrom) {
      atOnce(this.store.revert(name, end));
      this.#spilledFrom.delete(name);
    }
    this.forget(({ isScattered = false }) => isScattered);
    for (const cached of this.#inUse()) {
      for (const { key } of takeDirty(cached))
        for (const generation of [cached.young, cached.old]) generation.delete(key);
    }
    this.cells.discard();
  }

  *#write(tables: CachedTable[]): Generator<void> {
    const weights: number[] = [];
    yield* this.store.write(changesOf(tables, weights));
    let at = 0;
    for (const cached of tables) {
      for (const entry of takeDirty(cached)) {
        cached.young.bytes += weights[at]! - entry.weight;
        entry.weight = weights[at++]!;
        entry.isDirty = false;
      }
    }
  }

  #inUse(): CachedTable[] {
    return this.#tables.filter((cached) => cached !== undefined);
  }

  #dirtyEntry(table: Table, key: RowKey): Entry {
    const cached = this.#cached(table);
    const entry = this.#entry(cached, key);
    if (!entry.isDirty) {
      entry.isDirty = true;
      cached.dirty.push(entry);
      cached.dirtyBytes += ENTRY_BYTES + entry.weight;
    }
    return entry;
  }

  #cached(table: Table): CachedTable {
    return (this.#tables[table.slot] ??= {
      table,
      young: new CacheGeneration(table),
      old: new CacheGeneration(table),
      dirty: [],
      dirtyBytes: 0,
    });
  }

  #entry(cached: CachedTable, key: RowKey): Entry {
    let entry = cached.young.get(key);
    if (entry === undefined) {
      entry = cached.old.get(key) ?? this.#load(cached.table, key);
      cached.young.set(entry);
      cached.young.bytes += ENTRY_BYTES + entry.weight;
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

function takeDirty(cached: CachedTable): Entry[] {
  cached.dirtyBytes = 0;
  return cached.dirty.splice(0);
}

function* changesOf(tables: CachedTable[], weights: number[]): Generator<Change> {
  for (const { table, dirty } of tables) {
    for (const { key, row, weight, isRemoved } of dirty) {
      const value = isRemoved ? undefined : table.encode(row);
      weights.push((value?.length ?? 0) * (typeof value === 'string' ? TEXT_SWELLING : 1));
      yield [table.name, key, value, weight > 0];
    }
  }
}
