import { compareIds } from '../../schema/id.js';
import type { ReadonlyTally } from '../rows/tally.js';
import { measure, selectRows, transpose, type Matrix, type Measured } from './matrix.js';

/** Rows are numbered in the byte order of their ids, so that the smaller number is the smaller id. */
export interface NamedMatrix {
  matrix: Measured;
  rowIds: string[];
  columnIds: string[];
}

/** Packs a table's rows as they are scanned. */
export class MatrixBuilder {
  readonly #rowIds: string[] = [];
  readonly #columnNumbers = new Map<string, number>();
  readonly #starts = [0];
  #columns = new Int32Array(1024);
  #values = new Float32Array(1024);
  #size = 0;

  add(id: string, { keys, counts }: ReadonlyTally): void {
    this.#reserve(keys.length);
    for (let i = 0; i < keys.length; i++) {
      if (!(counts[i]! > 0)) continue;
      let column = this.#columnNumbers.get(keys[i]!);
      if (column === undefined) this.#columnNumbers.set(keys[i]!, (column = this.#columnNumbers.size));
      this.#columns[this.#size] = column;
      this.#values[this.#size++] = counts[i]!;
    }
    if (this.#size === this.#starts.at(-1)) return;
    this.#rowIds.push(id);
    this.#starts.push(this.#size);
  }

  /** With `binary`, every count is taken as 1. */
  build(binary: boolean): NamedMatrix {
    const columnIds = [...this.#columnNumbers.keys()];
    const scanned: Matrix = {
      height: this.#rowIds.length,
      width: columnIds.length,
      starts: Int32Array.from(this.#starts),
      columns: this.#columns.subarray(0, this.#size),
      values: binary ? undefined : this.#values.subarray(0, this.#size),
    };
    return inIdOrder(scanned, this.#rowIds, columnIds);
  }

  #reserve(more: number): void {
    if (this.#size + more <= this.#columns.length) return;
    const columns = new Int32Array(Math.ceil(1.5 * (this.#size + more)));
    const values = new Float32Array(columns.length);
    columns.set(this.#columns);
    values.set(this.#values);
    this.#columns = columns;
    this.#values = values;
  }
}

function inIdOrder(matrix: Matrix, rowIds: string[], columnIds: string[]): NamedMatrix {
  const order = rowIds.map((_, row) => row).sort((a, b) => compareIds(rowIds[a]!, rowIds[b]!));
  return { matrix: measure(selectRows(matrix, order)), rowIds: order.map((row) => rowIds[row]!), columnIds };
}

export const transposeNamed = ({ matrix, rowIds, columnIds }: NamedMatrix): NamedMatrix =>
  inIdOrder(transpose(matrix), columnIds, rowIds);
