import { BlockProduct } from './block-product.js';
import { transpose, type Matrix, type Measured } from './matrix.js';

const QUERIES_AT_ONCE = 2048;
/** Clusters are ranked only to the nearest of this many grades, which takes no sorting. */
const GRADES = 1024;
/** The share of a query's clusters that it visits first. They raise its floor, and then few rows of the others pass. */
const FIRST_SHARE = 1 / 12;

/**
 * Which queries visit each cluster, in two rounds. A query visits the `probesOf(row)` clusters whose summaries give the
 * greatest dot products with it. Each result has a row for each cluster, which lists places in `queries`.
 */
export function route(
  matrix: Matrix,
  queries: Int32Array,
  summaries: Measured,
  probesOf: (row: number) => number,
): Matrix[] {
  const width = summaries.height;
  const most = queries.reduce((sum, row) => sum + Math.min(width, probesOf(row)), 0);
  const [first, second] = [most * FIRST_SHARE + queries.length, most].map((size) => ({
    starts: new Int32Array(queries.length + 1),
    columns: new Int32Array(Math.ceil(size)),
    size: 0,
  })) as [Round, Round];
  const ranked = new Int32Array(width);
  const scratch = { grades: new Int32Array(width), places: new Int32Array(GRADES + 1) };

  for (let from = 0; from < queries.length; from += QUERIES_AT_ONCE) {
    const some = queries.subarray(from, from + QUERIES_AT_ONCE);
    const dots = new BlockProduct(matrix, some).dots(summaries);
    some.forEach((row, i) => {
      rank(dots.subarray(i * width, (i + 1) * width), ranked, scratch);
      const probes = Math.min(width, probesOf(row));
      const few = Math.ceil(probes * FIRST_SHARE);
      append(first, from + i, ranked.subarray(0, few));
      append(second, from + i, ranked.subarray(few, probes));
    });
  }
  return [first, second].map(({ starts, columns, size }) =>
    transpose({ height: queries.length, width, starts, columns: columns.subarray(0, size) }),
  );
}

interface Round {
  starts: Int32Array;
  columns: Int32Array;
  size: number;
}

function append(round: Round, query: number, clusters: Int32Array): void {
  round.columns.set(clusters, round.size);
  round.starts[query + 1] = round.size += clusters.length;
}

/** A counting sort, greatest first. The grade is the root of the gap to the best, so that the leaders are told apart finely. */
function rank(
  dots: Float32Array,
  ranked: Int32Array,
  { grades, places }: Record<'grades' | 'places', Int32Array>,
): void {
  let best = Number.MIN_VALUE;
  for (let i = 0; i < dots.length; i++) if (dots[i]! > best) best = dots[i]!;
  places.fill(0);
  for (let i = 0; i < dots.length; i++)
    places[(grades[i] = ((GRADES - 1) * Math.sqrt(1 - dots[i]! / best)) | 0) + 1]!++;
  for (let grade = 0; grade < GRADES; grade++) places[grade + 1]! += places[grade]!;
  for (let i = 0; i < dots.length; i++) ranked[places[grades[i]!]!++] = i;
}
