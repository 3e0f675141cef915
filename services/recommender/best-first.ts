import { compareIds } from '../../schema/id.js';
import type { Candidates } from './strategy.js';

/** Hands out the places of candidates by falling score, ties to the smaller id. A heap, since few are ever asked for. */
export class BestFirst {
  readonly #articleIds: Candidates['articleIds'];
  readonly #scores: Candidates['scores'];
  readonly #heap: number[] = [];

  constructor({ articleIds, scores }: Candidates) {
    this.#articleIds = articleIds;
    this.#scores = scores;
    for (let place = 0; place < articleIds.length; place++) this.#heap.push(place);
    for (let at = (articleIds.length >> 1) - 1; at >= 0; at--) this.#sink(at, this.#heap[at]!);
  }

  /** The next `count` places, or all that are left. */
  take(count: number): number[] {
    const heap = this.#heap;
    const places: number[] = [];
    while (places.length < count && heap.length) {
      places.push(heap[0]!);
      const last = heap.pop()!;
      if (heap.length) this.#sink(0, last);
    }
    return places;
  }

  #sink(at: number, place: number): void {
    const heap = this.#heap;
    for (let child = 2 * at + 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && this.#beats(heap[child + 1]!, heap[child]!)) child++;
      if (!this.#beats(heap[child]!, place)) break;
      heap[at] = heap[child]!;
      at = child;
    }
    heap[at] = place;
  }

  #beats(place: number, other: number): boolean {
    const lead = this.#scores[place]! - this.#scores[other]!;
    return lead === 0 ? compareIds(this.#articleIds[place]!, this.#articleIds[other]!) < 0 : lead > 0;
  }
}
