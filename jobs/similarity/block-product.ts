import { instantiateKernels, LANES, type Kernels } from '../kernels/instantiate.js';
import type { BestLists } from './best-lists.js';
import { spreadRows, type Matrix, type Measured } from './matrix.js';

/** The sizes of a Query, and of a Hit with its dot products, in kernels/assembly/block-scan.ts. */
const QUERY_WORDS = 3;
const HIT_WORDS = 2 + LANES;
/** Queries scanned before their hits are taken. */
const RUN = 128;
/** Single precision holds whole numbers below this exactly. A larger dot product is summed again in double. */
const EXACT_BELOW = 2 ** 24;
/** Keeps rounding in the kernel from turning away a row that would have entered a list. */
const SLACK = 1 - 1e-4;
const ABOVE_ZERO = 1e-20;

/**
 * Multiplies some rows of a matrix, the queries, with candidate rows. LANES candidates at a time are spread into a dense
 * block, so that each entry of a query takes one SIMD pass. Where most pairs share a column, this far outruns a sparse product.
 */
export class BlockProduct {
  readonly #matrix: Matrix;
  readonly #queries: Int32Array;
  readonly #kernel: Kernels;
  /** The kernel's memory in four-byte words, and where each part of it begins. The block comes first. */
  readonly #floats: Float32Array;
  readonly #words: Uint32Array;
  readonly #at: Record<'lengths' | 'hits' | 'listed' | 'queries', number>;

  constructor(matrix: Matrix, queries: Int32Array) {
    const { starts, columns, values, width } = (this.#matrix = matrix);
    const lengths = width * LANES;
    const listed = lengths + LANES + RUN * HIT_WORDS;
    this.#at = { lengths, hits: lengths + LANES, listed, queries: listed + queries.length };
    this.#queries = queries;
    let next = this.#at.queries + QUERY_WORDS * queries.length;
    const entries = queries.reduce((sum, row) => sum + starts[row + 1]! - starts[row]!, 0);
    const { buffer } = (this.#kernel = instantiateKernels(4 * (next + 2 * entries)));
    const floats = (this.#floats = new Float32Array(buffer));
    const words = (this.#words = new Uint32Array(buffer));

    queries.forEach((row, query) => {
      const record = this.#at.queries + QUERY_WORDS * query;
      words[record] = 4 * next;
      for (let at = starts[row]!; at < starts[row + 1]!; at++) {
        words[next++] = 4 * LANES * columns[at]!;
        floats[next++] = values ? values[at]! : 1;
      }
      words[record + 1] = 4 * next;
      this.#setFloor(query, 0);
    });
  }

  /** Offers these rows of `source` to the listed queries. `best` has a list for each query, and is the same at every call. */
  offer(source: Measured, candidates: Int32Array, best: BestLists, listed = spreadRows(best.count)): void {
    const words = this.#words;
    const floats = this.#floats;
    const selves = source === this.#matrix ? this.#queries : undefined;
    this.#multiply(source, candidates, listed, (hit, first) => {
      const query = words[hit]!;
      for (let passed = words[hit + 1]! | 0; passed; passed &= passed - 1) {
        const lane = 31 - Math.clz32(passed & -passed);
        const row = candidates[first + lane]!;
        if (selves && selves[query] === row) continue;
        let dot = floats[hit + 2 + lane]!;
        if (dot >= EXACT_BELOW) dot = this.#exactDot(query, lane);
        best.offer(query, row, (dot * dot) / source.squares[row]!);
      }
      this.#setFloor(query, best.floor(query));
    });
  }

  /** Every dot product with the rows of `source`, in single precision: `source.height` of them for each query. */
  dots(source: Measured): Float32Array {
    const { height } = source;
    const floats = this.#floats;
    const dots = new Float32Array(this.#queries.length * height);
    this.#multiply(source, spreadRows(height), spreadRows(this.#queries.length), (hit, first) => {
      const to = this.#words[hit]! * height + first;
      const lanes = Math.min(LANES, height - first);
      for (let lane = 0; lane < lanes; lane++) dots[to + lane] = floats[hit + 2 + lane]!;
    });
    return dots;
  }

  #multiply(
    source: Measured,
    candidates: Int32Array,
    listed: Int32Array,
    take: (hit: number, first: number) => void,
  ): void {
    const at = this.#at;
    this.#words.set(listed, at.listed);
    for (let first = 0; first < candidates.length && listed.length; first += LANES) {
      const lanes = candidates.subarray(first, first + LANES);
      this.#floats.fill(Infinity, at.lengths, at.lengths + LANES);
      this.#spread(source, lanes, 1);
      for (let from = 0; from < listed.length; from += RUN) {
        const to = Math.min(listed.length, from + RUN);
        const end = this.#kernel.scanBlock(
          4 * (at.listed + from),
          4 * (at.listed + to),
          4 * at.queries,
          4 * at.lengths,
          4 * at.hits,
        );
        for (let hit = at.hits; hit < end >>> 2; hit += HIT_WORDS) take(hit, first);
      }
      this.#spread(source, lanes, 0);
    }
  }

  /** Writes the rows into the block, or with `factor` 0 clears them. */
  #spread({ starts, columns, values, squares }: Measured, lanes: Int32Array, factor: number): void {
    const floats = this.#floats;
    for (let lane = 0; lane < lanes.length; lane++) {
      const row = lanes[lane]!;
      const end = starts[row + 1]!;
      floats[this.#at.lengths + lane] = Math.sqrt(squares[row]!);
      for (let at = starts[row]!; at < end; at++)
        floats[LANES * columns[at]! + lane] = factor && values ? values[at]! : factor;
    }
  }

  /** score ≥ floor when a·b ≥ sqrt(floor) × |b|. */
  #setFloor(query: number, floor: number): void {
    this.#floats[this.#at.queries + QUERY_WORDS * query + 2] = Math.sqrt(floor) * SLACK + ABOVE_ZERO;
  }

  #exactDot(query: number, lane: number): number {
    const { starts, columns, values } = this.#matrix;
    const row = this.#queries[query]!;
    let dot = 0;
    for (let at = starts[row]!; at < starts[row + 1]!; at++) {
      dot += (values ? values[at]! : 1) * this.#floats[LANES * columns[at]! + lane]!;
    }
    return dot;
  }
}
