import { transpose, type Matrix } from './matrix.js';

/** The dot products of one row with every row of a matrix, at the cost of only those that share a column with it. */
export class SparseProduct {
  /** By row. The caller sets them back to 0 before the next `multiply`. */
  readonly dots: Float64Array;
  /** The rows whose dot product is above 0. */
  readonly touched: Int32Array;
  readonly #index: Matrix;

  constructor(matrix: Matrix) {
    this.#index = transpose(matrix);
    this.dots = new Float64Array(matrix.height);
    this.touched = new Int32Array(matrix.height + 1);
  }

  /** Returns how many rows were touched. */
  multiply(source: Matrix, row: number): number {
    const { dots, touched } = this;
    const { starts, columns: others, values } = this.#index;
    let count = 0;
    for (let at = source.starts[row]!; at < source.starts[row + 1]!; at++) {
      const column = source.columns[at]!;
      const weight = source.values ? source.values[at]! : 1;
      const end = starts[column + 1]!;
      for (let entry = starts[column]!; entry < end; entry++) {
        const other = others[entry]!;
        const dot = dots[other]!;
        // Written always and kept only if new, which spares a branch that the processor cannot predict.
        touched[count] = other;
        count += +(dot === 0);
        dots[other] = dot + (values ? weight * values[entry]! : weight);
      }
    }
    return count;
  }
}
