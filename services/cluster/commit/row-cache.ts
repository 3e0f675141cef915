import type { Rows } from '../../../jobs/rows/rows.js';
import type { CellTable, RowKey, Table } from '../../../jobs/rows/table.js';
import type { Tally } from '../../../jobs/rows/tally.js';
import { groupBy } from '../../platform/group-by.js';
import type { Hbase } from '../../storage/hbase/client.js';
import { placeOf, VALUE, type Place } from '../../storage/hbase/layout.js';
import type { RowChanges } from './row-changes.js';
import { changedCells, restore, storedFrom, weightOf, type Stored } from './stored-rows.js';

/** The memory that a process's caches share. One that is over its equal share gives way when all together are over. */
export class CacheBudget {
  readonly caches = new Set<RowCache>();

  constructor(private readonly bytes: number) {}

  /** The size that this cache should shrink to, if it should. */
  limitFor(cache: RowCache): number | undefined {
    const share = this.bytes / this.caches.size;
    if (cache.bytes <= share) return undefined;
    return [...this.caches].reduce((sum, { bytes }) => sum + bytes, 0) > this.bytes ? 0.75 * cache.bytes : undefined;
  }
}

interface Entry {
  table: Table;
  key: RowKey;
  place: Place | undefined;
  row: unknown;
  stored: Stored;
  edited: boolean;
  usedIn: number;
}

/** The rows of one job in one partition, as of its last batch. Once a batch has failed, the cache must be let go. */
export class RowCache implements Rows {
  bytes = 0;
  readonly #entries: Map<RowKey, Entry>[] = [];
  readonly #cells = new Map<CellTable, Map<string, Map<string, number>>>();
  readonly #missed: Entry[] = [];
  readonly #edited: Entry[] = [];
  /** True while it holds all that the partition has ever stored, so that a missed row is known to be absent. */
  #holdsAll: boolean;

  constructor(
    private readonly hbase: Hbase,
    private readonly budget: CacheBudget,
    private readonly owner: { generation: number; partition: number },
    /** The number of the last batch whose changes it holds. */
    public batch: number,
  ) {
    this.#holdsAll = batch === 0;
    budget.caches.add(this);
  }

  get<Row>(table: Table<Row>, key: RowKey): Row {
    return (this.#entry(table, key).row as Row | undefined) ?? table.empty();
  }

  count(table: Table<Tally>, key: RowKey, column: string): number {
    return (this.#entry(table, key).row as Tally | undefined)?.get(column) ?? 0;
  }

  edit<Row>(table: Table<Row>, key: RowKey): Row {
    return (this.#editing(table, key).row ??= table.empty()) as Row;
  }

  remove(table: Table, key: RowKey): void {
    this.#editing(table, key).row = undefined;
  }

  setCell(table: CellTable, key: string, column: string, count: number): void {
    let rows = this.#cells.get(table);
    if (!rows) this.#cells.set(table, (rows = new Map()));
    rows.set(key, (rows.get(key) ?? new Map<string, number>()).set(column, count));
  }

  /** Runs the next batch, again and again until no row that it missed turns out to exist. */
  async apply<Result>(run: (rows: Rows) => Result): Promise<[Result, RowChanges]> {
    for (;;) {
      const result = run(this);
      if (!(await this.#fetchMissed())) return [result, this.#collect()];
      for (const entry of this.#edited.splice(0)) {
        entry.row = restore(entry.table, entry.stored);
        entry.edited = false;
      }
      this.#cells.clear();
    }
  }

  release(): void {
    this.budget.caches.delete(this);
  }

  #entry(table: Table, key: RowKey): Entry {
    const entries = (this.#entries[table.slot] ??= new Map());
    let entry = entries.get(key);
    if (!entry) {
      entry = { table, key, place: undefined, row: undefined, stored: undefined, edited: false, usedIn: 0 };
      entries.set(key, entry);
      this.bytes += weightOf(undefined);
      if (!this.#holdsAll) this.#missed.push(entry);
    }
    entry.usedIn = this.batch;
    return entry;
  }

  #editing(table: Table, key: RowKey): Entry {
    const entry = this.#entry(table, key);
    if (!entry.edited) this.#edited.push(entry);
    entry.edited = true;
    return entry;
  }

  #placeOf(entry: Entry): Place {
    return (entry.place ??= placeOf(entry.table.name, entry.key, this.owner.generation));
  }

  #columnOf(table: Table): string {
    return table.merge ? String(this.owner.partition) : VALUE;
  }

  #store(entry: Entry, stored: Stored): void {
    this.bytes += weightOf(stored) - weightOf(entry.stored);
    entry.stored = stored;
  }

  async #fetchMissed(): Promise<boolean> {
    let found = false;
    const fetch = async ([name, entries]: [string, Entry[]]) => {
      const gets = entries.map((entry) => ({
        ...this.#placeOf(entry),
        columns: entry.table.merge && [this.#columnOf(entry.table)],
        asOf: this.batch,
      }));
      (await this.hbase.table(name).get(gets)).forEach((cells, i) => {
        const entry = entries[i]!;
        this.#store(entry, storedFrom(entry.table, cells));
        if (entry.stored === undefined) return;
        found = true;
        if (!entry.edited) entry.row = restore(entry.table, entry.stored);
      });
    };
    await Promise.all([...groupBy(this.#missed.splice(0), (entry) => this.#placeOf(entry).table)].map(fetch));
    return found;
  }

  #collect(): RowChanges {
    const version = ++this.batch;
    const changes: RowChanges = { puts: [], deletes: [], purges: [] };
    for (const entry of this.#edited.splice(0)) {
      const { cells, stored } = changedCells(entry.table, this.#columnOf(entry.table), entry.stored, entry.row);
      entry.edited = false;
      if (cells.length === 0) continue;
      this.#store(entry, stored);
      const { table, family, row } = this.#placeOf(entry);
      changes.puts.push({ table, family, row, cells, version });
      for (const [column, value] of cells)
        if (value === '') changes.purges.push({ table, family, row, column, version });
    }
    for (const [{ name }, rows] of this.#cells) {
      for (const [key, counts] of rows) {
        const place = placeOf(name, key, this.owner.generation);
        const cells: [string, string][] = [];
        for (const [column, count] of counts) {
          if (count) cells.push([column, String(count)]);
          else changes.deletes.push({ ...place, column, version });
        }
        if (cells.length) changes.puts.push({ ...place, cells, version });
      }
    }
    this.#cells.clear();
    this.#shrink();
    return changes;
  }

  #shrink(): void {
    const limit = this.budget.limitFor(this);
    if (limit === undefined) return;
    this.#holdsAll = false;
    const entries = this.#entries.flatMap((ofTable) => [...ofTable.values()]).sort((a, b) => a.usedIn - b.usedIn);
    for (const { table, key, stored } of entries) {
      if (this.bytes <= limit) break;
      this.#entries[table.slot]!.delete(key);
      this.bytes -= weightOf(stored);
    }
  }
}
