import { BestLists, type Search } from './best-lists.js';
import { BlockProduct } from './block-product.js';
import { findCentres, type Centres } from './clusters.js';
import { groupEqualRows } from './equal-rows.js';
import { membersOf, rowOf, spreadRows, type Matrix } from './matrix.js';
import { NEIGHBOURS } from './tables.js';

/** Of many equal rows only the first NEIGHBOURS + 1 can be in any list, since ties go to the smaller row. */
function possibleNeighbours(matrix: Matrix): Int32Array {
  const { groupOf, firsts } = groupEqualRows(matrix);
  const seen = new Int32Array(firsts.length);
  return spreadRows(matrix.height).filter((row) => seen[groupOf[row]!]!++ <= NEIGHBOURS);
}

/** Exact neighbours, by comparing each query with every row. */
export class FullSearch implements Search {
  readonly #matrix: Matrix;
  readonly #product: BlockProduct;

  constructor(matrix: Matrix) {
    this.#matrix = matrix;
    this.#product = new BlockProduct(matrix, possibleNeighbours(matrix));
  }

  find(queries: Int32Array): BestLists {
    const best = new BestLists(queries.length, NEIGHBOURS);
    this.#product.offer(this.#matrix, queries, best, spreadRows(queries.length));
    return best.sort();
  }
}

/** Compares each query with the rows of only the clusters nearest to it. The scores it finds are exact. */
export class ClusterSearch implements Search {
  /** How many clusters each query visits. With all of them, the search is exact. */
  probes = Infinity;
  /** Every row, cluster by cluster. Queries that are close in this order visit the same clusters, and so fill the lanes. */
  readonly order: Int32Array;
  readonly #matrix: Matrix;
  readonly #centres: Centres;
  readonly #product: BlockProduct;
  /** Where each cluster starts among the candidates. A last one holds the rows near no centre, and is always visited. */
  readonly #starts: Int32Array;

  constructor(matrix: Matrix) {
    const candidates = possibleNeighbours(matrix);
    this.#matrix = matrix;
    this.#centres = findCentres(matrix, candidates, Math.ceil(3 * Math.sqrt(candidates.length)));
    const homes = this.#centres.homes(spreadRows(matrix.height));
    const members = membersOf(
      candidates.map((row) => homes[row]!),
      this.clusters + 1,
    );
    this.order = membersOf(homes, this.clusters + 1).columns;
    this.#starts = members.starts;
    this.#product = new BlockProduct(
      matrix,
      members.columns.map((place) => candidates[place]!),
    );
  }

  get clusters(): number {
    return this.#centres.count;
  }

  find(queries: Int32Array): BestLists {
    const best = new BestLists(queries.length, NEIGHBOURS);
    const all = spreadRows(queries.length);
    const visit = (lists: Int32Array, first: number, last = first) =>
      this.#product.offer(this.#matrix, queries, best, lists, this.#starts[first], this.#starts[last + 1]);

    if (this.probes >= this.clusters) visit(all, 0, this.clusters);
    else {
      const nearest = this.#centres.nearest(queries, this.probes);
      // The nearest few go first: they raise the floors, and then few rows of the others pass.
      const few = Math.ceil(this.probes / 16);
      for (const visitors of [this.#visitors(nearest, 0, few), this.#visitors(nearest, few, this.probes)]) {
        for (let cluster = 0; cluster < this.clusters; cluster++) visit(rowOf(visitors, cluster), cluster);
      }
      visit(all, this.clusters);
    }
    return best.sort();
  }

  /** For each cluster, the queries that rank it in [from, to). */
  #visitors({ count, capacity, rows, sizes }: BestLists, from: number, to: number): Matrix {
    const span = to - from;
    const labels = new Int32Array(count * span).fill(-1);
    for (let list = 0; list < count; list++) {
      for (let rank = from; rank < Math.min(to, sizes[list]!); rank++)
        labels[list * span + rank - from] = rows[list * capacity + rank]!;
    }
    const visitors = membersOf(labels, this.clusters);
    return { ...visitors, columns: visitors.columns.map((place) => place / span) };
  }
}
