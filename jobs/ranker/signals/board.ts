import { FIRST_TREND } from './names.js';

export const MOST_SLOTS = 16_384;

/** The products that one question has touched, each in a slot with its signals' sums. Slot 0 takes the overflow. */
class Board {
  size = 1;
  readonly products = new Int32Array(MOST_SLOTS);
  /** A rough worth, which decides who is ranked properly. */
  readonly merit = new Float32Array(MOST_SLOTS);
  readonly sums = Array.from({ length: FIRST_TREND }, () => new Float32Array(MOST_SLOTS));
  /** By product; 0 for one without a slot. */
  slots = new Uint16Array(1024);
  /** A row that is read may be newer than the count of products, and name one beyond it. */
  #known = 0;

  clear(products: number): void {
    for (let slot = 1; slot < this.size; slot++) this.slots[this.products[slot]!] = 0;
    if (this.slots.length <= products) this.slots = new Uint16Array(2 * products);
    this.merit.fill(0, 0, this.size);
    for (const sums of this.sums) sums.fill(0, 0, this.size);
    this.size = 1;
    this.#known = products;
  }

  slotOf(product: number): number {
    if (product > this.#known) return 0;
    const slot = this.slots[product]!;
    if (slot !== 0 || this.size === MOST_SLOTS) return slot;
    this.products[this.size] = product;
    return (this.slots[product] = this.size++);
  }
}

/** Scratch space: it holds nothing from one question to the next. */
export const board = new Board();
