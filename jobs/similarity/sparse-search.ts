import { BestLists, type Search } from './best-lists.js';
import type { Hubs } from './hubs.js';
import { membersOf, rowOf, selectColumns, type Matrix, type Measured } from './matrix.js';
import { SparseProduct } from './sparse-product.js';
import { NEIGHBOURS } from './tables.js';

/** Exact neighbours by sparse products: a·b = the sum over plain columns + the sum over hubs, taken once per group. */
export class SparseSearch implements Search {
  readonly #matrix: Measured;
  readonly #plain: SparseProduct;
  /** Each group lists its members shortest first. */
  readonly #hubs: { groupOf: Int32Array; members: Matrix; product: SparseProduct } | undefined;

  constructor(matrix: Measured, hubs?: Hubs) {
    const { squares } = matrix;
    this.#matrix = matrix;
    this.#plain = new SparseProduct(hubs ? selectColumns(matrix, hubs.plain) : matrix, squares);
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
      this.#plain.multiply(this.#matrix, row);
      if (this.#hubs) this.#addHubs(row, best, list);
      this.#plain.offer(best, list, row);
    }
    return best.sort();
  }

  /** Completes the dot products of the touched rows, and offers the rows that share nothing but hubs. */
  #addHubs(row: number, best: BestLists, list: number): void {
    const { groupOf, members, product } = this.#hubs!;
    if (groupOf[row]! < 0) return;
    const plain = this.#plain;
    product.multiply(this.#matrix, row);
    for (let i = 0; i < plain.count; i++) {
      const other = plain.touchedRow(i);
      if (groupOf[other]! >= 0) plain.setDot(other, plain.dot(other) + product.dot(groupOf[other]!));
    }
    for (let i = 0; i < product.count; i++) {
      const group = product.touchedRow(i);
      const dot = product.dot(group);
      product.setDot(group, 0);
      for (let at = members.starts[group]!; at < members.starts[group + 1]!; at++) {
        const other = members.columns[at]!;
        if (other === row || plain.dot(other) !== 0) continue;
        // The rest of the group has the same dot product and is no shorter, so it would be refused too.
        if (!best.offer(list, other, (dot * dot) / this.#matrix.squares[other]!)) break;
      }
    }
  }
}
