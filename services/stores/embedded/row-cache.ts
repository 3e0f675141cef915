import type { Rows } from '../../../jobs/rows/rows.js';
import type { CellTable, RowKey, Table } from '../../../jobs/rows/table.js';
import type { Tally } from '../../../jobs/rows/tally.js';
import { Pace } from '../../turns.js';
import type { CellJournal, ChangeSet } from './change-set.js';
import type { Bytes } from './folder.js';
import { MAX_KEY_BYTES, writeRowKey } from './keys.js';
import { Generation, type Entry, type Shelf } from './row-shelf.js';

/** A row in memory takes about this much, plus a multiple of its stored size. */
const ENTRY_BYTES = 300;
const BYTES_PER_STORED_BYTE = 3;

const emptyJournal = (): CellJournal => [[], [], [], []];

/**
 * The write-back cache between the jobs and LMDB. A row that is used joins the young generation. When that holds half
 * of the budget, the next checkpoint drops the old one whole and lets the young take its place, so eviction scans nothing.
 */
export class RowCache implements Rows {
  readonly #shelves: (Shelf | undefined)[] = [];
  readonly #key = Buffer.alloc(MAX_KEY_BYTES);
  #journal = emptyJournal();
  #youngBytes = 0;

  constructor(
    private readonly databaseOf: (table: Table) => Bytes,
    private readonly budgetBytes: number,
  ) {}

  get isFull(): boolean {
    return this.#youngBytes > this.budgetBytes / 2;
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
    const [tables, keys, columns, counts] = this.#journal;
    tables.push(table.name);
    keys.push(key);
    columns.push(column);
    counts.push(count);
  }

  /** Forgets a table that was written behind the cache's back. */
  forget(table: Table): void {
    this.#shelves[table.slot] = undefined;
  }

  /** Moves every change into `changes`. The checkpoint before must be on disk, and no job may run meanwhile. */
  async collect(changes: ChangeSet, database: string): Promise<void> {
    const pace = new Pace();
    for (const shelf of this.#shelves) {
      if (!shelf) continue;
      for (let i = 0; i < shelf.dirty.length; i++) {
        this.#collectRow(shelf, shelf.dirty[i]!, changes, database);
        if (i % 64 === 0 && pace.due()) await pace.pause();
      }
      shelf.dirty = [];
    }
    changes.putCells(database, this.#journal);
    this.#journal = emptyJournal();
    if (this.isFull) this.#turnOver();
  }

  #collectRow({ table }: Shelf, entry: Entry, changes: ChangeSet, database: string): void {
    const value = entry.isRemoved ? undefined : table.encode(entry.row);
    if (value !== undefined || entry.storedBytes) changes.putRow(database, table.name, entry.key, value);
    this.#youngBytes += BYTES_PER_STORED_BYTE * ((value?.length ?? 0) - entry.storedBytes);
    entry.storedBytes = value?.length ?? 0;
    entry.isDirty = false;
  }

  #turnOver(): void {
    for (const shelf of this.#shelves) {
      if (!shelf) continue;
      shelf.old = shelf.young;
      shelf.young = new Generation();
    }
    this.#youngBytes = 0;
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
      shelf.young.set(entry);
      this.#youngBytes += ENTRY_BYTES + BYTES_PER_STORED_BYTE * entry.storedBytes;
    }
    return entry;
  }

  #load({ table, database }: Shelf, key: RowKey): Entry {
    const lent = database.getBinaryFast(this.#key.subarray(0, writeRowKey(this.#key, 0, table.name, key)));
    const storedBytes = lent?.length ?? 0;
    // LMDB lends one large buffer with its `length` overwritten, which native code does not honour.
    const row = lent ? table.decode(lent.subarray(0, storedBytes)) : table.empty();
    return { key, row, storedBytes, isDirty: false, isRemoved: false };
  }
}
