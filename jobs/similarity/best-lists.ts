/**
 * For each of several queries a, the best rows b offered so far, by merit = (a·b)² / |b|², which is cos² × |a|².
 * Merit is one division of whole numbers, so equal cosines are equal to the last bit, and the smaller row wins the tie.
 * (That holds while (a·b)² is below 2^53. Beyond it, rounding may part them.)
 * Each list is a heap with its worst entry first, until it is sorted.
 */
export class BestLists {
  readonly rows: Int32Array;
  readonly merits: Float64Array;
  readonly sizes: Int32Array;

  constructor(
    readonly count: number,
    readonly capacity: number,
  ) {
    this.rows = new Int32Array(count * capacity);
    this.merits = new Float64Array(count * capacity);
    this.sizes = new Int32Array(count);
  }

  /** No row of less merit can enter the list. */
  floor(list: number): number {
    return this.sizes[list]! < this.capacity ? 0 : this.merits[list * this.capacity]!;
  }

  /** Returns whether the row entered. A row must be offered to a list only once. */
  offer(list: number, row: number, merit: number): boolean {
    const { rows, merits, capacity } = this;
    const base = list * capacity;
    const size = this.sizes[list]!;
    if (size < capacity) {
      rows[base + size] = row;
      merits[base + size] = merit;
      if (++this.sizes[list]! === capacity) this.#makeHeap(base, capacity);
      return true;
    }
    if (merit < merits[base]! || (merit === merits[base] && row > rows[base]!)) return false;
    this.#sink(base, capacity, 0, row, merit);
    return true;
  }

  /** Puts every list best first. Nothing may be offered afterwards. */
  sort(): this {
    const { rows, merits, capacity } = this;
    for (let list = 0, base = 0; list < this.count; list++, base += capacity) {
      if (this.sizes[list]! < capacity) this.#makeHeap(base, this.sizes[list]!);
      for (let last = this.sizes[list]! - 1; last > 0; last--) {
        const row = rows[base + last]!;
        const merit = merits[base + last]!;
        rows[base + last] = rows[base]!;
        merits[base + last] = merits[base]!;
        this.#sink(base, last, 0, row, merit);
      }
    }
    return this;
  }

  #makeHeap(base: number, size: number): void {
    for (let at = (size >> 1) - 1; at >= 0; at--)
      this.#sink(base, size, at, this.rows[base + at]!, this.merits[base + at]!);
  }

  #sink(base: number, size: number, at: number, row: number, merit: number): void {
    const { rows, merits } = this;
    for (let child = 2 * at + 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size) {
        const left = merits[base + child]!;
        const right = merits[base + child + 1]!;
        // Arithmetic, since the processor cannot predict this choice.
        child += +(right < left) | (+(right === left) & +(rows[base + child + 1]! > rows[base + child]!));
      }
      const worst = merits[base + child]!;
      if (merit < worst || (merit === worst && row > rows[base + child]!)) break;
      rows[base + at] = rows[base + child]!;
      merits[base + at] = worst;
      at = child;
    }
    rows[base + at] = row;
    merits[base + at] = merit;
  }
}

/** A way to find the neighbours of a matrix's rows among its other rows. */
export interface Search {
  /** One sorted list for each of these rows. */
  find(queries: Int32Array): BestLists;
}
