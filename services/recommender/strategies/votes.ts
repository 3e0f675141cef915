import type { Cause, Ranking } from '../strategy.js';

const MOST_SEEDS = 20;

/** Those of the given articles that a strategy starts from. */
export const seedsOf = (articleIds: readonly string[]): string[] => [...new Set(articleIds)].slice(-MOST_SEEDS);

/** Scores summed over several sources, remembering which source gave each article the most. */
export class Votes {
  readonly #places = new Map<string, number>();
  readonly #articleIds: string[] = [];
  readonly #scores: number[] = [];
  readonly #largest: number[] = [];
  readonly #sources: string[] = [];

  add(articleId: string, score: number, source: string): void {
    let place = this.#places.get(articleId);
    if (place === undefined) {
      this.#places.set(articleId, (place = this.#articleIds.push(articleId) - 1));
      this.#scores.push(0);
      this.#largest.push(0);
      this.#sources.push(source);
    }
    this.#scores[place]! += score;
    if (score <= this.#largest[place]!) return;
    this.#largest[place] = score;
    this.#sources[place] = source;
  }

  ranking(explain: (source: string, articleId: string) => Cause): Ranking {
    return {
      articleIds: this.#articleIds,
      scores: this.#scores,
      explain: (place) => explain(this.#sources[place]!, this.#articleIds[place]!),
    };
  }
}
