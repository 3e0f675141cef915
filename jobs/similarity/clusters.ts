import { BestLists } from './best-lists.js';
import { BlockProduct } from './block-product.js';
import { membersOf, rowOf, spreadRows, squaredLengths, type Matrix } from './matrix.js';

const ROUNDS = 5;
const TRAINING_ROWS_PER_CLUSTER = 50;
/** A centre keeps only its largest entries, so that it costs little more than a row. */
const CENTRE_ENTRIES = 96;

/** The directions of some clusters of rows. */
export class Centres {
  readonly count: number;
  readonly #matrix: Matrix;
  readonly #product: BlockProduct;

  constructor(matrix: Matrix, centres: Matrix) {
    this.count = centres.height;
    this.#matrix = matrix;
    this.#product = new BlockProduct(centres, spreadRows(centres.height));
  }

  /** Up to `count` centres for each row, nearest first. Those that share no column with it are left out. */
  nearest(rows: Int32Array, count: number): BestLists {
    const best = new BestLists(rows.length, count);
    this.#product.offer(this.#matrix, rows, best, spreadRows(rows.length));
    return best.sort();
  }

  /** The nearest centre of each row, or `count` for a row that shares no column with any. */
  homes(rows: Int32Array): Int32Array {
    const best = this.nearest(rows, 1);
    return best.rows.map((centre, i) => (best.sizes[i] ? centre : this.count));
  }
}

/** Spherical k-means, on a sample of the rows given. It may find fewer clusters than asked. */
export function findCentres(matrix: Matrix, rows: Int32Array, count: number): Centres {
  const sample = spreadRows(rows.length, count * TRAINING_ROWS_PER_CLUSTER).map((place) => rows[place]!);
  const squares = squaredLengths(matrix);
  let clusters = Array.from(spreadRows(sample.length, count), (place) => sample.subarray(place, place + 1));
  for (let round = 0; ; round++) {
    const centres = new Centres(matrix, meanDirections(matrix, squares, clusters));
    if (round === ROUNDS) return centres;
    const members = membersOf(centres.homes(sample), centres.count + 1);
    clusters = clusters
      .map((_, centre) => rowOf(members, centre).map((place) => sample[place]!))
      .filter(({ length }) => length);
  }
}

/** For each cluster, Σ row / |row|. */
function meanDirections(
  { width, starts, columns, values }: Matrix,
  squares: Float64Array,
  clusters: Int32Array[],
): Matrix {
  const sums = new Float64Array(width);
  const centres = { starts: [0], columns: [] as number[], values: [] as number[] };
  for (const rows of clusters) {
    const touched: number[] = [];
    for (const row of rows) {
      const scale = 1 / Math.sqrt(squares[row]!);
      for (let at = starts[row]!; at < starts[row + 1]!; at++) {
        if (sums[columns[at]!] === 0) touched.push(columns[at]!);
        sums[columns[at]!]! += scale * (values ? values[at]! : 1);
      }
    }
    for (const column of touched.sort((a, b) => sums[b]! - sums[a]!).slice(0, CENTRE_ENTRIES)) {
      centres.columns.push(column);
      centres.values.push(sums[column]!);
    }
    centres.starts.push(centres.columns.length);
    for (const column of touched) sums[column] = 0;
  }
  return {
    height: clusters.length,
    width,
    starts: Int32Array.from(centres.starts),
    columns: Int32Array.from(centres.columns),
    values: Float32Array.from(centres.values),
  };
}
