import { BestLists, type Search } from './best-lists.js';
import { BlockProduct } from './block-product.js';
import { findClusters, summarise, type Clusters } from './clusters.js';
import { groupEqualRows } from './equal-rows.js';
import { rowOf, spreadRows, type Matrix, type Measured } from './matrix.js';
import { route } from './routes.js';
import { NEIGHBOURS } from './tables.js';

/** The number of clusters is this times the square root of the number of rows. */
const CLUSTER_FACTOR = 3;
/** However long a query is, it visits this share of the usual number of clusters. */
const LEAST_PROBE_SHARE = 1 / 4;

/** Of many equal rows only the first NEIGHBOURS + 1 can be in any list, since ties go to the smaller row. */
function possibleNeighbours(matrix: Matrix): Int32Array {
  const { groupOf, firsts } = groupEqualRows(matrix);
  const seen = new Int32Array(firsts.length);
  return spreadRows(matrix.height).filter((row) => seen[groupOf[row]!]!++ <= NEIGHBOURS);
}

/** Exact neighbours, by comparing each query with every row. */
export class FullSearch implements Search {
  readonly candidates: Int32Array;

  constructor(private readonly matrix: Measured) {
    this.candidates = possibleNeighbours(matrix);
  }

  find(queries: Int32Array): BestLists {
    const best = new BestLists(queries.length, NEIGHBOURS);
    new BlockProduct(this.matrix, queries).offer(this.matrix, this.candidates, best);
    return best.sort();
  }
}

/** Compares each query with the rows of only the most promising clusters. The scores it finds are exact. */
export class ClusterSearch implements Search {
  /** How many clusters a query of average length visits. A shorter one is cheaper and needs more, so it visits more. */
  probes = Infinity;
  readonly #clusters: Clusters;
  /** Root mean squares promise more than means do of a cluster in which a few rows fit very well. */
  readonly #summaries: Measured;

  constructor(
    private readonly matrix: Measured,
    candidates = possibleNeighbours(matrix),
  ) {
    this.#clusters = findClusters(matrix, candidates, Math.ceil(CLUSTER_FACTOR * Math.sqrt(candidates.length)));
    this.#summaries = summarise(matrix, this.#clusters.members, 2);
  }

  get clusters(): number {
    return this.#summaries.height;
  }

  find(queries: Int32Array): BestLists {
    const { matrix, probes } = this;
    const { members, strays } = this.#clusters;
    const meanEntries = matrix.columns.length / matrix.height;
    const probesOf = (row: number) =>
      Math.ceil(probes * Math.max(LEAST_PROBE_SHARE, meanEntries / (matrix.starts[row + 1]! - matrix.starts[row]!)));
    const best = new BestLists(queries.length, NEIGHBOURS);
    const product = new BlockProduct(matrix, queries);
    for (const visitors of route(matrix, queries, this.#summaries, probesOf)) {
      members.forEach((rows, cluster) => product.offer(matrix, rows, best, rowOf(visitors, cluster)));
    }
    product.offer(matrix, strays, best);
    return best.sort();
  }
}
