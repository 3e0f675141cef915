import type { Rows } from '../../../jobs/rows/rows.js';
import type { CellTable, RowKey, Table } from '../../../jobs/rows/table.js';
import type { Tally } from '../../../jobs/rows/tally.js';
import { similarityTables } from '../../../jobs/similarity/tables.js';
import { atOnce } from '../../platform/turns.js';
import { borrow, type Bytes } from '../../storage/lmdb/database.js';
import { rowKey } from '../../storage/lmdb/keys.js';
import type { Change, SegmentStore } from '../../storage/segments/segment-store.js';
import { CachedTable, ENTRY_BYTES, type Entry } from './cached-table.js';
import { CellBuffer } from './cells.js';

/** Text swells in memory, and other bytes need a typed array, unless they are a mere number. */
const weightOf = (bytes: number, isText: boolean) => (isText || bytes < 16 ? 4 * bytes : 350 + bytes);
const JSON_STARTS = [0x5b, 0x7b];
/** A light row costs as much to read again as a heavy one, so it is kept for longer. */
const livesOf = (weight: number) => (weight && weight < 100 ? 4 : 1);
/** A spill frees this share of the cache, so that the next is some way off. */
const SPILLED_SHARE = 1 / 20;

type Entries = [CachedTable, Entry[]];

export const isSimilarityTable = (table: Table): boolean => Object.hasOwn(similarityTables, table.name);

/**
 * The write-back cache between the jobs and the state store, with CLOCK eviction. A changed row stays until it is
 * written. A flush writes them all, and is a savepoint: the state between two batches, to which the cache can go back.
 */
export class RowCache implements Rows {
  readonly cells: CellBuffer;
  dirtyBytes = 0;
  readonly #tables: (CachedTable | undefined)[] = [];
  /** For each table that was spilled since the last flush, where it ended before. */
  readonly #spilledFrom = new Map<string, number>();

  constructor(
    readonly store: SegmentStore,
    public mostBytes: number,
    private readonly neighbours?: Bytes,
  ) {
    this.cells = new CellBuffer(store);
  }

  get<Row>(table: Table<Row>, key: RowKey): Row {
    const cached = this.#cached(table);
    const { denseRows } = cached;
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
    entry.lives = 0;
    this.#cached(table).setRow(entry, table.empty());
  }

  setCell(table: CellTable, key: string, column: string, count: number): void {
    this.cells.set(table.name, key, column, count);
  }

  /** Forgets the tables that were written behind the cache's back. */
  forget(isStale: (table: Table) => boolean | undefined): void {
    for (const { table } of this.#inUse()) if (isStale(table)) this.#tables[table.slot] = undefined;
  }

  /** Drops unchanged rows while there are too many. */
  trim(): void {
    while (this.#bytes - this.dirtyBytes > this.mostBytes) {
      for (const cached of this.#inUse()) cached.dropClean(cached.coldEntries());
    }
  }

  /** Writes every changed row to the store, or none. No job may run meanwhile. */
  *flush(): Generator<void> {
    yield* this.#write(this.#inUse().map((cached) => [cached, cached.dirty]));
    this.#spilledFrom.clear();
    this.cells.keep();
  }

  /**
   * Makes room with no savepoint. It writes and drops the scattered tables, whose rows then go too soon to cost the
   * garbage collector anything, and cold rows if the cache is full.
   */
  *spill(): Generator<void> {
    yield* this.#spill(this.#inUse().map((cached) => [cached, cached.table.isScattered ? cached.dirty : []]));
    this.forget(({ isScattered }) => isScattered);
    if (this.#bytes <= this.mostBytes) return;
    const cold = new Map(this.#inUse().map((cached) => [cached, new Set<Entry>()]));
    for (let left = this.#bytes - this.mostBytes * (1 - SPILLED_SHARE); left > 0;) {
      for (const [cached, found] of cold) {
        for (const entry of cached.coldEntries())
          if (found.size < found.add(entry).size) left -= ENTRY_BYTES + entry.weight;
      }
    }
    yield* this.#spill([...cold].map(([cached, found]) => [cached, [...found].filter(({ isDirty }) => isDirty)]));
    for (const [cached, found] of cold) cached.dropClean(found);
  }

  /** Drops every change since the last flush. */
  discard(): void {
    for (const [name, end] of this.#spilledFrom) atOnce(this.store.revert(name, end));
    this.forget(({ name }) => this.#spilledFrom.has(name));
    this.#spilledFrom.clear();
    for (const cached of this.#inUse()) for (const entry of cached.dirty.splice(0)) cached.drop(entry);
    this.dirtyBytes = 0;
    this.cells.discard();
  }

  #spill(changed: Entries[]): Generator<void> {
    for (const [{ table }, { length }] of changed) {
      if (length && !this.#spilledFrom.has(table.name)) this.#spilledFrom.set(table.name, this.store.endOf(table.name));
    }
    return this.#write(changed);
  }

  *#write(changed: Entries[]): Generator<void> {
    const weights: number[] = [];
    yield* this.store.write(changesOf(changed, weights));
    let at = 0;
    for (const [cached, entries] of changed) {
      for (const entry of entries) {
        this.dirtyBytes -= ENTRY_BYTES + entry.weight;
        cached.bytes += weights[at]! - entry.weight;
        entry.weight = weights[at++]!;
        entry.isDirty = false;
      }
      if (entries.length) cached.dirty = cached.dirty.filter(({ isDirty }) => isDirty);
    }
  }

  get #bytes(): number {
    return this.#tables.reduce((sum, cached) => sum + (cached?.bytes ?? 0), 0);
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
    return (this.#tables[table.slot] ??= new CachedTable(table));
  }

  #entry(cached: CachedTable, key: RowKey): Entry {
    const entry = cached.get(key) ?? cached.add(this.#load(cached.table, key));
    entry.lives = livesOf(entry.weight);
    return entry;
  }

  #load(table: Table, key: RowKey): Entry {
    const bytes =
      this.neighbours && isSimilarityTable(table)
        ? borrow(this.neighbours, rowKey(table.name, String(key)))
        : this.store.get(table.name, key);
    const weight = bytes ? weightOf(bytes.length, JSON_STARTS.includes(bytes[0]!)) : 0;
    const row = bytes ? table.decode(bytes) : table.empty();
    return { key, row, weight, lives: 0, isDirty: false, isRemoved: false };
  }
}

function* changesOf(changed: Entries[], weights: number[]): Generator<Change> {
  for (const [{ table }, entries] of changed) {
    for (const { key, row, weight, isRemoved } of entries) {
      const value = isRemoved ? undefined : table.encode(row);
      weights.push(weightOf(value?.length ?? 0, typeof value === 'string'));
      yield [table.name, key, value, weight > 0];
    }
  }
}
