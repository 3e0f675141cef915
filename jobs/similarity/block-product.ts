import type { BestLists } from './best-lists.js';
import { createKernel, HIT_WORDS, LANES, type Scan } from './block-kernel.js';
import { squaredLengths, type Matrix } from './matrix.js';

/** Rows scanned before the floors are raised. */
const RUN = 64;
/** Single precision holds whole numbers below this exactly. A larger dot product is summed again in double. */
const EXACT_BELOW = 2 ** 24;
/** Keeps rounding in the kernel from turning away a row that would have entered a list. */
const SLACK = 1 - 1e-4;
const ABOVE_ZERO = 1e-20;

/**
 * Multiplies queries with a range of candidate rows, LANES queries at a time: they are spread into a dense block, so that
 * each entry of a candidate takes one SIMD pass. Where most pairs share a column, this is many times quicker than a sparse product.
 */
export class BlockProduct {
  readonly #matrix: Matrix;
  readonly #candidates: Int32Array;
  readonly #squares: Float64Array;
  readonly #scan: Scan;
  /** The kernel's memory, in four-byte words: the block, the floors, the hits, the rows, the entries. */
  readonly #floats: Float32Array;
  readonly #words: Uint32Array;
  readonly #floorsAt: number;
  readonly #hitsAt: number;
  readonly #rowsAt: number;

  /** The candidates are rows of the matrix, in the order that ranges refer to. */
  constructor(matrix: Matrix, candidates: Int32Array) {
    const { starts, columns, values, width } = (this.#matrix = matrix);
    const squares = squaredLengths(matrix);
    this.#candidates = candidates;
    this.#squares = Float64Array.from(candidates, (row) => squares[row]!);
    this.#floorsAt = width * LANES;
    this.#hitsAt = this.#floorsAt + LANES;
    this.#rowsAt = this.#hitsAt + RUN * HIT_WORDS;
    let next = this.#rowsAt + 2 * (candidates.length + 1);
    const { scan, buffer } = createKernel(4 * (next + 2 * columns.length));
    const floats = (this.#floats = new Float32Array(buffer));
    const words = (this.#words = new Uint32Array(buffer));
    this.#scan = scan;

    for (let place = 0; place < candidates.length; place++) {
      const row = candidates[place]!;
      words[this.#rowsAt + 2 * place] = 4 * next;
      floats[this.#rowsAt + 2 * place + 1] = Math.sqrt(squares[row]!);
      for (let at = starts[row]!; at < starts[row + 1]!; at++) {
        words[next++] = 4 * LANES * columns[at]!;
        floats[next++] = values ? values[at]! : 1;
      }
    }
    words[this.#rowsAt + 2 * candidates.length] = 4 * next;
  }

  /** Offers the candidates in [from, to) to each of `lists`, whose query is row `queries[list]` of `source`. */
  offer(
    source: Matrix,
    queries: Int32Array,
    best: BestLists,
    lists: Int32Array,
    from = 0,
    to = this.#candidates.length,
  ): void {
    const selves = source === this.#matrix ? queries : undefined;
    for (let first = 0; first < lists.length && from < to; first += LANES) {
      const lanes = lists.subarray(first, first + LANES);
      this.#floats.fill(Infinity, this.#floorsAt, this.#hitsAt);
      for (let lane = 0; lane < lanes.length; lane++) {
        this.#spread(source, queries[lanes[lane]!]!, lane, 1);
        this.#setFloor(lane, best.floor(lanes[lane]!));
      }
      for (let place = from; place < to; place += RUN) this.#run(place, Math.min(to, place + RUN), best, lanes, selves);
      for (let lane = 0; lane < lanes.length; lane++) this.#spread(source, queries[lanes[lane]!]!, lane, 0);
    }
  }

  #spread({ starts, columns, values }: Matrix, row: number, lane: number, factor: number): void {
    const floats = this.#floats;
    const end = starts[row + 1]!;
    for (let at = starts[row]!; at < end; at++)
      floats[LANES * columns[at]! + lane] = values ? factor * values[at]! : factor;
  }

  /** merit ≥ floor when a·b ≥ sqrt(floor) × |b|. */
  #setFloor(lane: number, floor: number): void {
    this.#floats[this.#floorsAt + lane] = Math.sqrt(floor) * SLACK + ABOVE_ZERO;
  }

  #run(from: number, to: number, best: BestLists, lanes: Int32Array, selves: Int32Array | undefined): void {
    const rowsAt = this.#rowsAt;
    const end = this.#scan(4 * (rowsAt + 2 * from), 4 * (rowsAt + 2 * to), 4 * this.#floorsAt, 4 * this.#hitsAt) >>> 2;
    for (let hit = this.#hitsAt; hit < end; hit += HIT_WORDS) {
      const place = ((this.#words[hit]! >>> 2) - rowsAt) >> 1;
      const row = this.#candidates[place]!;
      for (let passed = this.#words[hit + 1]! | 0; passed; passed &= passed - 1) {
        const lane = 31 - Math.clz32(passed & -passed);
        const list = lanes[lane]!;
        if (selves && selves[list] === row) continue;
        let dot = this.#floats[hit + 2 + lane]!;
        if (dot >= EXACT_BELOW) dot = this.#exactDot(row, lane);
        if (best.offer(list, row, (dot * dot) / this.#squares[place]!)) this.#setFloor(lane, best.floor(list));
      }
    }
  }

  #exactDot(row: number, lane: number): number {
    const { starts, columns, values } = this.#matrix;
    let dot = 0;
    for (let at = starts[row]!; at < starts[row + 1]!; at++) {
      dot += (values ? values[at]! : 1) * this.#floats[LANES * columns[at]! + lane]!;
    }
    return dot;
  }
}
