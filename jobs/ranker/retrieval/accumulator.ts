import type { Redirect } from '../state/redirects.js';
import { MOST_CANDIDATES, type Shortlist } from './shortlist.js';

export const MOST_SLOTS = 16_384;

/** The products that one query has touched, each in a slot with its sums. Slot 0 takes the overflow. */
class ScoreAccumulator {
  size = 1;
  readonly products = new Int32Array(MOST_SLOTS);
  /** The retrieval score, which decides who makes the shortlist. */
  readonly scores = new Float32Array(MOST_SLOTS);
  /** By product; 0 for one without a slot. */
  slots = new Uint16Array(1024);
  /** Set once any product number has been merged into another. The two then share a slot. */
  redirect: Redirect | undefined;
  readonly #merged: number[] = [];
  readonly #columns = [this.scores];
  /** A row that is read may be newer than the count of products, and name one beyond it. */
  #known = 0;

  /** A sum for each slot, cleared with the rest. A signal takes one when its module loads. */
  addColumn(): Float32Array {
    const sums = new Float32Array(MOST_SLOTS);
    this.#columns.push(sums);
    return sums;
  }

  clear(products: number, redirect?: Redirect): void {
    for (const product of this.#merged) this.slots[product] = 0;
    this.#merged.length = 0;
    this.redirect = redirect;
    for (let slot = 1; slot < this.size; slot++) this.slots[this.products[slot]!] = 0;
    if (this.slots.length <= products) this.slots = new Uint16Array(2 * products);
    for (const sums of this.#columns) sums.fill(0, 0, this.size);
    this.size = 1;
    this.#known = products;
  }

  slotOf(product: number): number {
    if (product > this.#known) return 0;
    const slot = this.slots[product]!;
    if (slot !== 0 || this.size === MOST_SLOTS) return slot;
    const into = this.redirect?.(product) ?? product;
    if (into !== product) {
      this.#merged.push(product);
      return (this.slots[product] = this.slotOf(into));
    }
    this.products[this.size] = product;
    return (this.slots[product] = this.size++);
  }
}

/** Scratch space: it holds nothing from one query to the next. */
export const accumulator = new ScoreAccumulator();

const slotsOf = ({ products }: Shortlist) =>
  products.map((product) => (product > 0 && accumulator.slots[product]) || 0);
const values = new Float32Array(MOST_CANDIDATES);

/** A column's sums for the shortlist's products, valid until the next call. */
export function sumsFor(shortlist: Shortlist, column: Float32Array): Float32Array {
  const slots = shortlist.once(slotsOf);
  column[0] = 0;
  for (let i = 0; i < slots.length; i++) values[i] = column[slots[i]!]!;
  return values;
}
