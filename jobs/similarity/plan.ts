import type { Search } from './best-lists.js';
import { ClusterSearch, FullSearch } from './block-search.js';
import { chooseHubs } from './hubs.js';
import { spreadRows, squaredLengths, type Matrix } from './matrix.js';
import { recallOf } from './recall.js';
import { SparseSearch } from './sparse-search.js';

export const EXACT_UP_TO_ROWS = 25_000;
/** Above the 0.95 that is promised, by several times the error of a sample of this size. */
const RECALL_TARGET = 0.97;
const SAMPLE_ROWS = 512;
/** Costs are in steps of the sparse product. Below this many for each row, no other way can gain much. */
const CHEAP_STEPS_PER_ROW = 20_000;
/** What the block product pays, for one query, for one entry of a candidate. */
const STEPS_PER_BLOCK_ENTRY = 0.02;
/** The block product's memory is addressed with 32 bits, at 8 bytes an entry and 128 a column. */
const MOST_BLOCK_ENTRIES = 400e6;

export interface Plan {
  search: Search;
  /** Every row, in the order that suits the search. */
  order: Int32Array;
  /** As measured on a sample of rows. Left out when the search is exact. */
  recall?: number;
}

/** The cheapest search that is exact or, for a large matrix, reaches the recall target. It reads no clock. */
export function planSearch(matrix: Matrix, exactUpToRows = EXACT_UP_TO_ROWS): Plan {
  const { height, width, columns } = matrix;
  const { hubs, steps } = chooseHubs(matrix);
  const fullSteps = height * (columns.length + 4 * height) * STEPS_PER_BLOCK_ENTRY;
  const order = spreadRows(height);
  const sparse = () => ({ search: new SparseSearch(matrix, hubs), order });
  if (columns.length + 16 * width > MOST_BLOCK_ENTRIES) return sparse();
  if (height <= exactUpToRows || steps < height * Math.min(exactUpToRows, CHEAP_STEPS_PER_ROW)) {
    return steps <= fullSteps ? sparse() : { search: new FullSearch(matrix), order };
  }
  return planClusters(matrix, steps / fullSteps) ?? sparse();
}

/** Visits more and more clusters until a sample of rows reaches the target. Gives up past `mostShare` of them. */
function planClusters(matrix: Matrix, mostShare: number): Plan | undefined {
  const search = new ClusterSearch(matrix);
  const sample = spreadRows(matrix.height, SAMPLE_ROWS);
  const allSquares = squaredLengths(matrix);
  const squares = Array.from(sample, (row) => allSquares[row]!);
  const truth = search.find(sample);
  for (
    search.probes = 1;
    search.probes <= mostShare * search.clusters;
    search.probes = Math.ceil(1.25 * search.probes)
  ) {
    if (search.probes >= search.clusters) return { search, order: search.order };
    const recall = recallOf(search.find(sample), truth, squares);
    if (recall >= RECALL_TARGET) return { search, order: search.order, recall };
  }
  return undefined;
}
