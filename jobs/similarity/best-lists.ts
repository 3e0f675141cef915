/**
 * For each of several queries a, the best rows b offered so far, by score = (a·b)² / |b|², which is cos² × |a|².
 * A score is one division of whole numbers, so equal cosines are equal to the last bit, and the smaller row wins the tie.
 * (That holds while (a·b)² is below 2^53. Beyond it, rounding may part them.)
 * Each list is a heap with its worst entry first, until it is sorted.
 */
export class BestLists {
  readonly rows: Int32Array;
  readonly scores: Float64Array;
  readonly sizes: Int32Array;

  constructor(
    readonly count: number,
    readonly capacity: number,
  ) {
    this.rows = new Int32Array(count * capacity);
    this.scores = new Float64Array(count * capacity);
    this.sizes = new Int32Array(count);
  }

  /** No row with a lower score can enter the list. */
  floor(list: number): number {
    return this.sizes[list]! < this.capacity ? 0 : this.scores[list * this.capacity]!;
  }

  /** Returns whether the row entered. A row must be offered to a list only once. */
  offer(list: number, row: number, score: number): boolean {
    const { rows, scores, capacity } = this;
    const base = list * capacity;
    const size = this.sizes[list]!;
    if (size < capacity) {
      rows[base + size] = row;
      scores[base + size] = score;
      if (++this.sizes[list]! === capacity) this.#makeHeap(base, capacity);
      return true;
    }
    if (score < scores[base]! || (score === scores[base] && row > rows[base]!)) return false;
    this.#sink(base, capacity, 0, row, score);
    return true;
  }

  /** Puts every list best first. Nothing may be offered afterwards. */
  sort(): this {
    const { rows, scores, capacity } = this;
    for (let list = 0, base = 0; list < this.count; list++, base += capacity) {
      if (this.sizes[list]! < capacity) this.#makeHeap(base, this.sizes[list]!);
      for (let last = this.sizes[list]! - 1; last > 0; last--) {
        const row = rows[base + last]!;
        const score = scores[base + last]!;
        rows[base + last] = rows[base]!;
        scores[base + last] = scores[base]!;
        this.#sink(base, last, 0, row, score);
      }
    }
    return this;
  }

  #makeHeap(base: number, size: number): void {
    for (let at = (size >> 1) - 1; at >= 0; at--)
      this.#sink(base, size, at, this.rows[base + at]!, this.scores[base + at]!);
  }

  #sink(base: number, size: number, at: number, row: number, score: number): void {
    const { rows, scores } = this;
    for (let child = 2 * at + 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size) {
        const left = scores[base + child]!;
        const right = scores[base + child + 1]!;
        // Arithmetic, since the processor cannot predict this choice.
        child += +(right < left) | (+(right === left) & +(rows[base + child + 1]! > rows[base + child]!));
      }
      const worst = scores[base + child]!;
      if (score < worst || (score === worst && row > rows[base + child]!)) break;
      rows[base + at] = rows[base + child]!;
      scores[base + at] = worst;
      at = child;
    }
    rows[base + at] = row;
    scores[base + at] = score;
  }
}

/** A way to find the neighbours of a matrix's rows among its other rows. */
export interface Search {
  /** One sorted list for each of these rows. */
  find(queries: Int32Array): BestLists;
}
