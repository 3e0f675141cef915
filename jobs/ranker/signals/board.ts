import { FIRST_LOOKED_UP } from './names.js';

export const MOST_SLOTS = 8192;

/** The products that one question has touched, each in a slot with its signals' sums. Slot 0 takes the overflow. */
class Board {
  size = 1;
  readonly products = new Int32Array(MOST_SLOTS);
  /** A rough worth, which decides who is ranked properly. */
  readonly merit = new Float32Array(MOST_SLOTS);
  readonly sums = Array.from({ length: FIRST_LOOKED_UP }, () => new Float32Array(MOST_SLOTS));
  /** By product; 0 for one without a slot. */
  slots = new Uint16Array(1024);

  clear(products: number): void {
    for (let slot = 1; slot < this.size; slot++) this.slots[this.products[slot]!] = 0;
    if (this.slots.length <= products) this.slots = new Uint16Array(2 * products);
    this.merit.fill(0, 0, this.size);
    for (const sums of this.sums) sums.fill(0, 0, this.size);
    this.size = 1;
  }

  slotOf(product: number): number {
    const slot = this.slots[product];
    // A row may be newer than the count of products that was read.
    if (slot !== 0) return slot ?? 0;
    if (this.size === MOST_SLOTS) return 0;
    this.products[this.size] = product;
    return (this.slots[product] = this.size++);
  }
}

/** Scratch space: it holds nothing from one question to the next. */
export const board = new Board();
