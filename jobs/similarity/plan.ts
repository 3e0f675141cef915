import type { Search } from './best-lists.js';
import { ClusterSearch, FullSearch } from './block-search.js';
import { chooseHubs } from './hubs.js';
import { spreadRows, type Measured } from './matrix.js';
import { recallOf } from './recall.js';
import { SparseSearch } from './sparse-search.js';

export const EXACT_UP_TO_ROWS = 25_000;
/** Above the 0.95 that is promised, by several times the error of a sample of this size. */
const RECALL_TARGET = 0.965;
const SAMPLE_ROWS = 1000;
/** Costs are in steps of the sparse product. Below this many for each row, no other way can gain much. */
const CHEAP_STEPS_PER_ROW = 20_000;
/** What the block product pays for one entry of a query and one candidate. */
const STEPS_PER_BLOCK_ENTRY = 0.04;

export interface Plan {
  search: Search;
  /** As measured on a sample of rows. Left out when the search is exact. */
  recall?: number;
}

/** The cheapest search that is exact or, for a large matrix, reaches the recall target. It reads no clock. */
export function planSearch(matrix: Measured, exactUpToRows = EXACT_UP_TO_ROWS): Plan {
  const { height, columns } = matrix;
  const { hubs, steps } = chooseHubs(matrix);
  const share = steps / (height * (columns.length + 4 * height) * STEPS_PER_BLOCK_ENTRY);
  const mayApproximate = height > exactUpToRows && steps > height * Math.min(exactUpToRows, CHEAP_STEPS_PER_ROW);
  const approximate = mayApproximate ? planClusters(matrix, Math.min(1, share)) : undefined;
  return approximate ?? { search: share > 1 ? new FullSearch(matrix) : new SparseSearch(matrix, hubs) };
}

/** Finds by bisection how few clusters a sample of rows must visit to reach the target. Gives up at `mostShare` of them. */
function planClusters(matrix: Measured, mostShare: number): Plan | undefined {
  const full = new FullSearch(matrix);
  const sample = spreadRows(matrix.height, SAMPLE_ROWS);
  const squares = Array.from(sample, (row) => matrix.squares[row]!);
  const truth = full.find(sample);
  const search = new ClusterSearch(matrix, full.candidates);
  let tooFew = 1;
  let enough = mostShare * search.clusters;
  let recall: number | undefined;
  while (enough > 1.15 * tooFew) {
    search.probes = Math.sqrt(tooFew * enough);
    const measured = recallOf(search.find(sample), truth, squares);
    if (measured < RECALL_TARGET) tooFew = search.probes;
    else [enough, recall] = [search.probes, measured];
  }
  search.probes = enough;
  return recall === undefined ? undefined : { search, recall };
}
