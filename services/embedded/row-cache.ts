import type { Rows } from '../../jobs/rows/rows.js';
import type { CellTable, RowKey, Table } from '../../jobs/rows/table.js';
import type { Tally } from '../../jobs/rows/tally.js';
import { inTurns } from '../platform/turns.js';
import { CellJournal } from './cell-journal.js';
import type { ChangeSet } from './change-set.js';
import type { Bytes } from './folder.js';
import { MAX_KEY_BYTES, writeRowKey } from './keys.js';
import { Generation, type Entry, type Shelf } from './row-shelf.js';
import { Staging } from './staging.js';

/** A row in memory takes about this much, plus a multiple of its stored size: more if it is stored as text. */
const ENTRY_BYTES = 450;
const TEXT_SWELLING = 4;
const JSON_STARTS = [0x5b, 0x7b];

export interface CacheBudget {
  /** For each of the two generations of decoded rows. */
  generationBytes: number;
  /** The first may be larger: if every row fits in it, there is never a second. */
  firstGenerationBytes: number;
  /** A checkpoint is due when so much is staged. */
  stagedBytes: number;
  /** Spares each checkpoint a copy. Shared memory is slow to be freed, so this is not for a process that lives long. */
  isShared: boolean;
}

/**
 * The write-back cache between the jobs and LMDB. A row that is used joins the young generation. When that is full, the
 * old one is dropped whole and the young takes its place; the changed rows among those dropped are staged until a
 * checkpoint has stored them. Rows are kept as objects only while in use, since each slows every garbage collection.
 */
export class RowCache implements Rows {
  readonly #shelves: (Shelf | undefined)[] = [];
  readonly #key = Buffer.alloc(MAX_KEY_BYTES);
  #staged: Staging;
  /** What the latest checkpoint took, which may not be on disk yet. */
  #leaving: Staging;
  readonly #journals = new Map<CellTable, CellJournal>();
  #generation = 0;
  #youngBytes = 0;

  constructor(
    private readonly databaseOf: (table: Table) => Bytes,
    private readonly budget: CacheBudget,
  ) {
    // Room that is never touched takes no memory.
    const sharedBytes = budget.isShared ? Math.ceil(3 * budget.stagedBytes) : 0;
    [this.#staged, this.#leaving] = [new Staging(sharedBytes), new Staging(sharedBytes)];
  }

  get needsTrim(): boolean {
    return this.#youngBytes > (this.#generation ? this.budget.generationBytes : this.budget.firstGenerationBytes);
  }

  get needsCheckpoint(): boolean {
    return this.#staged.used > this.budget.stagedBytes;
  }

  get<Row>(table: Table<Row>, key: RowKey): Row {
    const shelf = this.#shelf(table);
    const { denseRows } = shelf.young;
    const row = typeof key === 'number' && key < denseRows.length ? denseRows[key] : undefined;
    return (row ?? this.#entry(shelf, key).row) as Row;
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
    this.#shelf(table).young.set(entry);
  }

  setCell(table: CellTable, key: string, column: string, count: number): void {
    let journal = this.#journals.get(table);
    if (!journal) this.#journals.set(table, (journal = new CellJournal(table.name)));
    journal.set(key, column, count);
  }

  /** Forgets a table that was written behind the cache's back. */
  forget(table: Table): void {
    this.#shelves[table.slot] = undefined;
  }

  /** Drops the old generation if the young one is full. No job may run meanwhile. */
  trim(): Promise<void> {
    return inTurns(this.#trim());
  }

  /** The same without a pause, for a process that serves nothing. */
  trimAtOnce(): void {
    Array.from(this.#trim());
    this.#staged.compact();
  }

  /** Adds every change to `changes`. The checkpoint before must be on disk, and no job may run meanwhile. */
  async collect(changes: ChangeSet, database: string): Promise<void> {
    await inTurns(this.#stage(() => true));
    const cells = [...this.#journals.values()].map((journal) => ({ database, journal: journal.pack() }));
    changes.include({ chunks: [{ database, bytes: this.#staged.entries() }], cells });
    this.#journals.clear();
    [this.#staged, this.#leaving] = [this.#leaving, this.#staged];
    this.#staged.clear();
  }

  /** To be called once the latest checkpoint can be read from disk. The memory that it took is then used again. */
  reclaim(): void {
    if (this.#leaving.used === 0) return;
    this.#leaving.takeOver(this.#staged);
    [this.#staged, this.#leaving] = [this.#leaving, this.#staged];
  }

  *#trim(): Generator<void> {
    if (!this.needsTrim) return;
    yield* this.#stage((entry) => entry.generation !== this.#generation);
    for (const shelf of this.#shelves) {
      if (!shelf) continue;
      [shelf.old, shelf.young] = [shelf.young, shelf.old];
      shelf.young.clear();
    }
    this.#generation++;
    this.#youngBytes = 0;
  }

  *#stage(isDue: (entry: Entry) => boolean): Generator<void> {
    for (const shelf of this.#shelves) {
      if (!shelf) continue;
      for (let i = 0; i < shelf.dirty.length; i++) {
        if (isDue(shelf.dirty[i]!)) this.#stageRow(shelf.table, shelf.dirty[i]!);
        if (i % 64 === 0) yield;
      }
      shelf.dirty = shelf.dirty.filter(({ isDirty }) => isDirty);
    }
  }

  #stageRow(table: Table, entry: Entry): void {
    const value = entry.isRemoved ? undefined : table.encode(entry.row);
    if (value !== undefined || entry.weight) {
      this.#staged.put(this.#key, writeRowKey(this.#key, 0, table.name, entry.key), value);
    }
    entry.weight = (value?.length ?? 0) * (typeof value === 'string' ? TEXT_SWELLING : 1);
    entry.isDirty = false;
  }

  #dirtyEntry(table: Table, key: RowKey): Entry {
    const shelf = this.#shelf(table);
    const entry = this.#entry(shelf, key);
    if (!entry.isDirty) {
      entry.isDirty = true;
      shelf.dirty.push(entry);
    }
    return entry;
  }

  #shelf(table: Table): Shelf {
    return (this.#shelves[table.slot] ??= {
      table,
      database: this.databaseOf(table),
      young: new Generation(),
      old: new Generation(),
      dirty: [],
    });
  }

  #entry(shelf: Shelf, key: RowKey): Entry {
    let entry = shelf.young.get(key);
    if (entry === undefined) {
      entry = shelf.old.get(key) ?? this.#load(shelf, key);
      entry.generation = this.#generation;
      shelf.young.set(entry);
      this.#youngBytes += ENTRY_BYTES + entry.weight;
    }
    return entry;
  }

  #load({ table, database }: Shelf, key: RowKey): Entry {
    const keyBytes = writeRowKey(this.#key, 0, table.name, key);
    let bytes = this.#staged.get(this.#key, keyBytes) ?? this.#leaving.get(this.#key, keyBytes);
    if (!bytes) {
      // LMDB lends one large buffer with its `length` overwritten, which native code does not honour.
      const lent = database.getBinaryFast(this.#key.subarray(0, keyBytes));
      bytes = lent?.subarray(0, lent.length);
    }
    const weight = bytes?.length ? bytes.length * (JSON_STARTS.includes(bytes[0]!) ? TEXT_SWELLING : 1) : 0;
    const row = weight ? table.decode(bytes!) : table.empty();
    return { key, row, weight, generation: 0, isDirty: false, isRemoved: false };
  }
}
