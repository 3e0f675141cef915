import { LRUCache } from 'lru-cache';
import type { RowReader } from '../../../jobs/rows/rows.js';
import type { CellTable, RowKey, Table } from '../../../jobs/rows/table.js';
import type { Tally } from '../../../jobs/rows/tally.js';
import { idText, type Scored } from '../../../schema/id.js';
import { fromCursor, toCursor } from '../../ports/cursors.js';
import type { Page, PageRequest, Tables } from '../../ports/stores.js';
import type { Hbase } from '../../storage/hbase/client.js';
import { countOf, isWide, placeOf, rowOf } from '../../storage/hbase/layout.js';
import { chunksOf } from '../../storage/calls/server-calls.js';
import type { ManifestRow } from './manifest.js';

/** In stored bytes; decoded rows take several times as much. */
const COPIES_BYTES = 48_000_000;
const COLUMNS_PER_GET = 1000;

type Copies = LRUCache<string, { row: unknown }>;

/** Readers see the newest cells, which may be those of a batch that is claimed and not yet committed. */
export class HbaseTables implements Tables {
  readonly #copies: Copies = new LRUCache({ maxSize: COPIES_BYTES });

  constructor(
    private readonly hbase: Hbase,
    private readonly manifests: ManifestRow,
  ) {}

  async read<Result>(compute: (rows: RowReader) => Result): Promise<Result> {
    const { generation } = await this.manifests.current();
    const rows = new FetchedRows(this.hbase, generation, this.#copies);
    for (;;) {
      const result = compute(rows);
      if (!(await rows.fetchMissed())) return result;
    }
  }

  async cells(table: CellTable, key: string, { limit, cursor }: PageRequest): Promise<Page<Scored>> {
    const after = fromCursor(cursor, idText);
    const place = placeOf(table.name, key, (await this.manifests.current()).generation);
    const page = { from: after === undefined ? '' : `${after}\0`, limit: limit + 1 };
    const [cells] = await this.hbase.table(place.table).get([{ ...place, page }]);
    const items = cells!.slice(0, limit).map((cell): Scored => [cell.column, countOf(cell)]);
    return cells!.length > limit ? { items, next: toCursor(items.at(-1)![0]) } : { items };
  }
}

interface Slot {
  table: Table;
  key: RowKey;
  row?: unknown;
  wantedWhole: boolean;
  /** The entries of a wide row that were asked for one by one. */
  counts?: Map<string, number>;
  wantedColumns?: string[];
}

/** The rows of one `read`. What it lacks reads as empty until `fetchMissed`. */
class FetchedRows implements RowReader {
  readonly #slots: Map<RowKey, Slot>[] = [];
  readonly #missed = new Set<Slot>();

  constructor(
    private readonly hbase: Hbase,
    private readonly generation: number,
    private readonly copies: Copies,
  ) {}

  get<Row>(table: Table<Row>, key: RowKey): Row {
    const slot = this.#slot(table, key);
    if (!slot.wantedWhole) this.#missed.add(slot);
    slot.wantedWhole = true;
    return (slot.row ??= table.empty()) as Row;
  }

  count(table: Table<Tally>, key: RowKey, column: string): number {
    const slot = this.#slot(table, key);
    if (slot.wantedWhole || !isWide(table)) return this.get(table, key).get(column);
    const count = (slot.counts ??= new Map()).get(column) as number | undefined;
    if (count !== undefined) return count;
    slot.counts.set(column, 0);
    (slot.wantedColumns ??= []).push(column);
    this.#missed.add(slot);
    return 0;
  }

  /** Whether any of them existed. */
  async fetchMissed(): Promise<boolean> {
    const missed = [...this.#missed];
    this.#missed.clear();
    const found = await Promise.all(
      missed.map((slot) => (slot.wantedWhole ? this.#fetchRow(slot) : this.#fetchCounts(slot))),
    );
    return found.includes(true);
  }

  async #fetchRow(slot: Slot): Promise<boolean> {
    const { table, key } = slot;
    const place = placeOf(table.name, key, this.generation);
    const start = performance.now();
    const cells = (await this.hbase.table(place.table).get([place]))[0]!;
    const row = rowOf(table, cells);
    slot.row = row ?? slot.row;
    if (table.maxAgeMs) {
      const size = cells.reduce((sum, { column, value }) => sum + column.length + value.length, 100);
      this.copies.set(this.#copyKey(table, key), { row }, { size, start, ttl: table.maxAgeMs });
    }
    return row !== undefined;
  }

  async #fetchCounts({ table, key, counts, wantedColumns }: Slot): Promise<boolean> {
    const place = placeOf(table.name, key, this.generation);
    const gets = [...chunksOf(wantedColumns!.splice(0), COLUMNS_PER_GET)].map((columns) => ({ ...place, columns }));
    const cells = (await this.hbase.table(place.table).get(gets)).flat();
    for (const cell of cells) counts!.set(cell.column, countOf(cell));
    return cells.length > 0;
  }

  #slot(table: Table, key: RowKey): Slot {
    const slots = (this.#slots[table.slot] ??= new Map());
    let slot = slots.get(key);
    if (!slot) {
      const copy = table.maxAgeMs ? this.copies.get(this.#copyKey(table, key)) : undefined;
      slots.set(key, (slot = { table, key, row: copy?.row, wantedWhole: copy !== undefined }));
    }
    return slot;
  }

  #copyKey(table: Table, key: RowKey): string {
    return `${this.generation}:${table.slot}:${key}`;
  }
}
