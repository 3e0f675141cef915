import { BestLists, type Search } from './best-lists.js';
import type { Hubs } from './hubs.js';
import { membersOf, rowOf, selectColumns, squaredLengths, type Matrix } from './matrix.js';
import { SparseProduct } from './sparse-product.js';
import { NEIGHBOURS } from './tables.js';

/** Exact neighbours by sparse products: a·b = the sum over plain columns + the sum over hubs, taken once per group. */
export class SparseSearch implements Search {
  readonly #matrix: Matrix;
  readonly #squares: Float64Array;
  readonly #plain: SparseProduct;
  /** Each group lists its members shortest first. */
  readonly #hubs: { groupOf: Int32Array; members: Matrix; product: SparseProduct } | undefined;

  constructor(matrix: Matrix, hubs?: Hubs) {
    const squares = (this.#squares = squaredLengths(matrix));
    this.#matrix = matrix;
    this.#plain = new SparseProduct(hubs ? selectColumns(matrix, hubs.plain) : matrix);
    if (!hubs) return;
    const members = membersOf(hubs.groupOf, hubs.firsts.length);
    for (let group = 0; group < members.height; group++) {
      rowOf(members, group).sort((a, b) => squares[a]! - squares[b]! || a - b);
    }
    this.#hubs = { groupOf: hubs.groupOf, members, product: new SparseProduct(hubs.patterns) };
  }

  find(queries: Int32Array): BestLists {
    const best = new BestLists(queries.length, NEIGHBOURS);
    for (let list = 0; list < queries.length; list++) {
      const row = queries[list]!;
      const count = this.#plain.multiply(this.#matrix, row);
      if (this.#hubs) this.#addHubs(row, count, best, list);
      this.#offerTouched(row, count, best, list);
    }
    return best.sort();
  }

  #offerTouched(row: number, count: number, best: BestLists, list: number): void {
    const { dots, touched } = this.#plain;
    const squares = this.#squares;
    let floor = best.floor(list);
    for (let i = 0; i < count; i++) {
      const other = touched[i]!;
      const merit = (dots[other]! * dots[other]!) / squares[other]!;
      dots[other] = 0;
      if (merit >= floor && other !== row && best.offer(list, other, merit)) floor = best.floor(list);
    }
  }

  /** Completes the dot products of the touched rows, and offers the rows that share nothing but hubs. */
  #addHubs(row: number, count: number, best: BestLists, list: number): void {
    const { groupOf, members, product } = this.#hubs!;
    if (groupOf[row]! < 0) return;
    const { dots, touched } = this.#plain;
    const groups = product.multiply(this.#matrix, row);
    for (let i = 0; i < count; i++) {
      const group = groupOf[touched[i]!]!;
      if (group >= 0) dots[touched[i]!]! += product.dots[group]!;
    }
    for (let i = 0; i < groups; i++) {
      const group = product.touched[i]!;
      const dot = product.dots[group]!;
      product.dots[group] = 0;
      for (let at = members.starts[group]!; at < members.starts[group + 1]!; at++) {
        const other = members.columns[at]!;
        if (other === row || dots[other] !== 0) continue;
        // The rest of the group has the same dot product and is no shorter, so it would be refused too.
        if (!best.offer(list, other, (dot * dot) / this.#squares[other]!)) break;
      }
    }
  }
}
