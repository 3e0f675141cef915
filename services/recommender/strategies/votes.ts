import type { Cause, Ranking } from '../strategy.js';

const MOST_SEEDS = 20;

/** Those of the given products that a strategy starts from. */
export const seedsOf = (productIds: readonly string[]): string[] => [...new Set(productIds)].slice(-MOST_SEEDS);

/** Scores summed over several sources, remembering which source gave each product the most. */
export class Votes {
  readonly #places = new Map<string, number>();
  readonly #productIds: string[] = [];
  readonly #scores: number[] = [];
  readonly #largest: number[] = [];
  readonly #sources: string[] = [];

  add(productId: string, score: number, source: string): void {
    let place = this.#places.get(productId);
    if (place === undefined) {
      this.#places.set(productId, (place = this.#productIds.push(productId) - 1));
      this.#scores.push(0);
      this.#largest.push(0);
      this.#sources.push(source);
    }
    this.#scores[place]! += score;
    if (score <= this.#largest[place]!) return;
    this.#largest[place] = score;
    this.#sources[place] = source;
  }

  ranking(explain: (source: string, productId: string) => Cause): Ranking {
    return {
      productIds: this.#productIds,
      scores: this.#scores,
      explain: (place) => explain(this.#sources[place]!, this.#productIds[place]!),
    };
  }
}
