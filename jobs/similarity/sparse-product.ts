import { instantiateKernels, type Kernels } from '../kernels/instantiate.js';
import type { BestLists } from './best-lists.js';
import { transpose, type Matrix } from './matrix.js';

/** The sizes of an Accumulator and of the histogram, in kernels/assembly/sparse-dots.ts. */
const ACCUMULATOR_BYTES = 16;
const HISTOGRAM_BYTES = 4 * 2 ** 16;
/** `keepFrom` multiplies where a score divides, so its floor is lowered by more than they can differ in rounding. */
const BELOW_ROUNDING = 1 - 1e-12;

/** The dot products of one row with every row of a matrix, at the cost of only those that share a column with it. */
export class SparseProduct {
  /** How many rows the last `multiply` touched. Their dots must be set back to 0 before the next. */
  count = 0;
  readonly #kernel: Kernels;
  /** The kernel's memory: the accumulators, the histogram, the touched list, the postings. */
  readonly #accumulators: Float64Array;
  readonly #touched: Uint32Array;
  readonly #touchedAt: number;
  /** Where each column's postings begin. */
  readonly #postingsAt: Uint32Array;

  /** `squares` is |row|² for each row, which only `offer` needs. */
  constructor(matrix: Matrix, squares?: Float64Array) {
    const { starts, columns: rows, values } = transpose(matrix);
    this.#touchedAt = ACCUMULATOR_BYTES * matrix.height + HISTOGRAM_BYTES;
    const postingsAt = this.#touchedAt + 4 * (matrix.height + 1);
    const { buffer } = (this.#kernel = instantiateKernels(postingsAt + 8 * rows.length));
    this.#accumulators = new Float64Array(buffer);
    this.#touched = new Uint32Array(buffer, this.#touchedAt);
    this.#postingsAt = Uint32Array.from(starts, (start) => postingsAt + 8 * start);

    squares?.forEach((square, row) => (this.#accumulators[2 * row + 1] = square));
    const words = new Uint32Array(buffer, postingsAt);
    const floats = new Float32Array(buffer, postingsAt);
    for (let at = 0; at < rows.length; at++) {
      words[2 * at] = ACCUMULATOR_BYTES * rows[at]!;
      floats[2 * at + 1] = values ? values[at]! : 1;
    }
  }

  multiply({ starts, columns, values }: Matrix, row: number): void {
    let end = this.#touchedAt;
    for (let at = starts[row]!; at < starts[row + 1]!; at++) {
      const column = columns[at]!;
      end = this.#kernel.accumulate(
        this.#postingsAt[column]!,
        this.#postingsAt[column + 1]!,
        values ? values[at]! : 1,
        end,
      );
    }
    this.count = (end - this.#touchedAt) >> 2;
  }

  touchedRow(place: number): number {
    return this.#touched[place]! >>> 4;
  }

  dot(row: number): number {
    return this.#accumulators[2 * row]!;
  }

  setDot(row: number, dot: number): void {
    this.#accumulators[2 * row] = dot;
  }

  /** Offers the best of the touched rows, but for `self`, to a list, and clears their dots. */
  offer(best: BestLists, list: number, self: number): void {
    const end = this.#touchedAt + 4 * this.count;
    // The best of a few rows set a floor, which most of the others fail in one cheap pass.
    const few = this.count < 16 * best.capacity ? this.count : Math.ceil(Math.sqrt(best.capacity * this.count));
    const rest = this.#touchedAt + 4 * few;
    this.#offerPart(this.#touchedAt, rest, best, list, self);
    if (rest === end) return;
    this.#offerPart(rest, this.#kernel.keepFrom(rest, end, best.floor(list) * BELOW_ROUNDING), best, list, self);
  }

  #offerPart(from: number, to: number, best: BestLists, list: number, self: number): void {
    const first = this.#touchedAt;
    const end = this.#kernel.keepBest(from, to, first - HISTOGRAM_BYTES, best.capacity + 1);
    for (let place = (from - first) >> 2; place < (end - first) >> 2; place++) {
      const row = this.touchedRow(place);
      const score = this.#accumulators[2 * row]!;
      this.setDot(row, 0);
      if (row !== self) best.offer(list, row, score);
    }
  }
}
