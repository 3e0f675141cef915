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

/** A row in memory takes about this much, plus its weight: a multiple of its text, or its bytes and their typed array. */
const [ENTRY_BYTES, TEXT_SWELLING, ARRAY_BYTES] = [150, 4, 350];
const LEAST_ARRAY_BYTES = 16;
const weightOf = (bytes: number, isText: boolean) =>
  isText || bytes < LEAST_ARRAY_BYTES ? bytes * TEXT_SWELLING : bytes + ARRAY_BYTES;
const JSON_STARTS = [0x5b, 0x7b];

interface CachedTable {
  table: Table;
  young: CacheGeneration;
  old: CacheGeneration;
  dirty: Entry[];
}
type Chosen = [CachedTable, Entry[]];

export const isSimilarityTable = (table: Table): boolean => Object.hasOwn(similarityTables, table.name);

/**
 * The write-back cache between the jobs and the state store. A row that is used joins the young generation. When that is
 * full, the old one is dropped whole and the young takes its place. A changed row stays until it is written. A flush
 * writes them all, and is a savepoint: the state as it was between two batches, to which the cache can go back.
 */
export class RowCache implements Rows {
  readonly cells: CellBuffer;
  dirtyBytes = 0;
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

  /** Drops the old generation if the young one is full. Its changed rows stay. */
  trim(): void {
    if (this.#isFull) this.#rotate();
  }

  /** Writes every changed row to the store, or none. No job may run meanwhile. */
  *flush(): Generator<void> {
    yield* this.#write(() => true);
    this.#spilledFrom.clear();
    this.cells.keep();
  }

  /**
   * Makes room with no savepoint: writes and drops the old generation if the young one is full, and the scattered
   * tables in any case. Rows that go this soon cost the garbage collector nothing.
   */
  *spill(): Generator<void> {
    const isFull = this.#isFull;
    for (const { table, dirty } of this.#inUse()) {
      if (dirty.length && !this.#spilledFrom.has(table.name))
        this.#spilledFrom.set(table.name, this.store.endOf(table.name));
    }
    yield* this.#write(({ table, young }) => table.isScattered || (isFull && (({ key }) => !young.get(key))));
    this.forget(({ isScattered = false }) => isScattered);
    if (isFull) this.#rotate();
  }

  /** Drops every change since the last flush. */
  discard(): void {
    for (const [name, end] of this.#spilledFrom) atOnce(this.store.revert(name, end));
    this.forget(({ name }) => this.#spilledFrom.has(name));
    this.#spilledFrom.clear();
    for (const cached of this.#inUse()) {
      for (const { key } of cached.dirty.splice(0))
        for (const generation of [cached.young, cached.old]) generation.delete(key);
    }
    this.dirtyBytes = 0;
    this.cells.discard();
  }

  /** `choose` says which of a table's changed rows to write: all, none, or those that pass a test. */
  *#write(choose: (cached: CachedTable) => boolean | ((entry: Entry) => boolean)): Generator<void> {
    const chosen = this.#inUse().flatMap((cached): Chosen[] => {
      const test = choose(cached);
      return test ? [[cached, test === true ? cached.dirty : cached.dirty.filter(test)]] : [];
    });
    const weights: number[] = [];
    yield* this.store.write(changesOf(chosen, weights));
    let at = 0;
    for (const [cached, entries] of chosen) {
      for (const entry of entries) {
        this.dirtyBytes -= ENTRY_BYTES + entry.weight;
        if (cached.young.get(entry.key)) cached.young.bytes += weights[at]! - entry.weight;
        entry.weight = weights[at++]!;
        entry.isDirty = false;
      }
      cached.dirty = cached.dirty.filter(({ isDirty }) => isDirty);
    }
  }

  #rotate(): void {
    for (const cached of this.#inUse()) {
      for (const entry of cached.dirty) if (!cached.young.get(entry.key)) cached.young.set(entry);
      [cached.old, cached.young] = [cached.young, cached.old];
      cached.young.clear();
    }
  }

  get #isFull(): boolean {
    return this.#inUse().reduce((sum, { young }) => sum + young.bytes, 0) > this.generationBytes;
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
      this.dirtyBytes += ENTRY_BYTES + entry.weight;
    }
    return entry;
  }

  #cached(table: Table): CachedTable {
    return (this.#tables[table.slot] ??= {
      table,
      young: new CacheGeneration(table),
      old: new CacheGeneration(table),
      dirty: [],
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
    const weight = bytes ? weightOf(bytes.length, JSON_STARTS.includes(bytes[0]!)) : 0;
    return { key, row: bytes ? table.decode(bytes) : table.empty(), weight, isDirty: false, isRemoved: false };
  }
}

function* changesOf(chosen: Chosen[], weights: number[]): Generator<Change> {
  for (const [{ table }, entries] of chosen) {
    for (const { key, row, weight, isRemoved } of entries) {
      const value = isRemoved ? undefined : table.encode(row);
      weights.push(weightOf(value?.length ?? 0, typeof value === 'string'));
      yield [table.name, key, value, weight > 0];
    }
  }
}
