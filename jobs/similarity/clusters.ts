import { BestLists } from './best-lists.js';
import { BlockProduct } from './block-product.js';
import { membersOf, rowOf, spreadRows, measure, type Measured } from './matrix.js';

const ROUNDS = 3;
const TRAINING_ROWS_PER_CLUSTER = 25;
/** A summary keeps only its largest entries. */
const SUMMARY_ENTRIES = 256;
const ROWS_AT_ONCE = 16_384;

export interface Clusters {
  /** The rows of each cluster. None is empty. */
  members: Int32Array[];
  /** The rows that share no column with any centre. */
  strays: Int32Array;
}

/** Spherical k-means, trained on a sample of the rows given. It may find fewer clusters than asked. */
export function findClusters(matrix: Measured, rows: Int32Array, count: number): Clusters {
  const sample = spreadRows(rows.length, count * TRAINING_ROWS_PER_CLUSTER).map((place) => rows[place]!);
  let members: Int32Array[] = Array.from(spreadRows(sample.length, count), (place) =>
    sample.subarray(place, place + 1),
  );
  for (let round = 0; round < ROUNDS; round++) ({ members } = assign(matrix, sample, summarise(matrix, members, 1)));
  return assign(matrix, rows, summarise(matrix, members, 1));
}

function assign(matrix: Measured, rows: Int32Array, centres: Measured): Clusters {
  const homes = new Int32Array(rows.length);
  for (let first = 0; first < rows.length; first += ROWS_AT_ONCE) {
    const queries = rows.subarray(first, first + ROWS_AT_ONCE);
    const nearest = new BestLists(queries.length, 1);
    new BlockProduct(matrix, queries).offer(centres, spreadRows(centres.height), nearest);
    homes.set(
      nearest.rows.map((centre, query) => (nearest.sizes[query] ? centre : centres.height)),
      first,
    );
  }
  const places = membersOf(homes, centres.height + 1);
  const members = Array.from({ length: places.height }, (_, home) => rowOf(places, home).map((place) => rows[place]!));
  const strays = members.pop()!;
  return { members: members.filter(({ length }) => length), strays };
}

/** One row for each cluster: the mean of its members' directions, column by column, or with `power` 2 their root mean square. */
export function summarise(matrix: Measured, clusters: Int32Array[], power: 1 | 2): Measured {
  const { width, starts, columns, values, squares } = matrix;
  const sums = new Float64Array(width);
  const built = { starts: [0], columns: [] as number[], values: [] as number[] };
  for (const rows of clusters) {
    const touched: number[] = [];
    for (const row of rows) {
      const length = Math.sqrt(squares[row]!);
      for (let at = starts[row]!; at < starts[row + 1]!; at++) {
        const share = (values ? values[at]! : 1) / length;
        if (sums[columns[at]!] === 0) touched.push(columns[at]!);
        sums[columns[at]!]! += (power === 1 ? share : share * share) / rows.length;
      }
    }
    if (touched.length > SUMMARY_ENTRIES) touched.sort((a, b) => sums[b]! - sums[a]!);
    for (const column of touched.slice(0, SUMMARY_ENTRIES)) {
      built.columns.push(column);
      built.values.push(power === 1 ? sums[column]! : Math.sqrt(sums[column]!));
    }
    built.starts.push(built.columns.length);
    for (const column of touched) sums[column] = 0;
  }
  return measure({
    height: clusters.length,
    width,
    starts: Int32Array.from(built.starts),
    columns: Int32Array.from(built.columns),
    values: Float32Array.from(built.values),
  });
}
