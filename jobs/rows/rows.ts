import type { CellTable, RowKey, Table } from './table.js';
import type { Tally } from './tally.js';

/**
 * Rows, read without waiting. Where they live on a server, the runtime runs the code with the rows it has, notes the
 * ones it lacked (they read as empty), fetches those together, throws the result away and runs the code again. So code
 * that reads rows must have no other effect, must not fail on an empty row, and should ask for all that it can in one go.
 */
export interface RowReader {
  /** An absent row reads as the table's empty row. It must not be changed, or kept past the call that was lent the reader. */
  get<Row>(table: Table<Row>, key: RowKey): Row;
  /** One entry of a Tally, without needing all of a long row. */
  count(table: Table<Tally>, key: RowKey, column: string): number;
}

/** What a job changes. A batch's changes are stored all together or not at all. */
export interface Rows extends RowReader {
  /** The row, to be changed in place. Only the table's own job may ask. */
  edit<Row>(table: Table<Row>, key: RowKey): Row;
  remove(table: Table, key: RowKey): void;
  /** A count of 0 removes the cell. The column must settle the partition. */
  setCell(table: CellTable, key: string, column: string, count: number): void;
}
