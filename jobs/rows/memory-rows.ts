import type { Rows } from './rows.js';
import type { CellTable, RowKey, Table } from './table.js';
import type { Tally } from './tally.js';

/** Rows that live only in memory, as one partition: for running jobs with no store behind them. */
export class MemoryRows implements Rows {
  readonly #tables: Map<RowKey, unknown>[] = [];
  readonly #cells = new Map<CellTable, Map<string, Map<string, number>>>();

  get<Row>(table: Table<Row>, key: RowKey): Row {
    return this.all(table).get(key) ?? table.empty();
  }

  count(table: Table<Tally>, key: RowKey, column: string): number {
    return this.all(table).get(key)?.get(column) ?? 0;
  }

  edit<Row>(table: Table<Row>, key: RowKey): Row {
    const rows = this.all(table);
    let row = rows.get(key);
    if (row === undefined) rows.set(key, (row = table.empty()));
    return row;
  }

  remove(table: Table, key: RowKey): void {
    this.all(table).delete(key);
  }

  setCell(table: CellTable, key: string, column: string, count: number): void {
    const cells = this.cells(table, key);
    if (count) cells.set(column, count);
    else cells.delete(column);
  }

  all<Row>(table: Table<Row>): Map<RowKey, Row> {
    return (this.#tables[table.slot] ??= new Map()) as Map<RowKey, Row>;
  }

  cells(table: CellTable, key: string): Map<string, number> {
    if (!this.#cells.has(table)) this.#cells.set(table, new Map());
    const rows = this.#cells.get(table)!;
    if (!rows.has(key)) rows.set(key, new Map());
    return rows.get(key)!;
  }
}
