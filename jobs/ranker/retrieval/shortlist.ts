import type { Query } from './query.js';

/** Room for the retrieved candidates, the leaders, the extra ones and the user's own. */
export const MOST_CANDIDATES = 1400;
export const MOST_OWN = 40;

/** Work that several signals share. Its result may lie in scratch space, valid until the next shortlist is gathered. */
export type Pass<Result> = (shortlist: Shortlist) => Result;

/** The candidates for one query. */
export class Shortlist {
  /** First the products new to the user that have events, then those with none, which are negative, then the user's own. */
  products: number[] = [];
  /** Where the first and the second of those parts end. */
  knownCount = 0;
  newCount = 0;
  /** For each of the user's own, its place in their sequence. */
  ownPlaces: number[] = [];
  /** Whether retrieval found more products than these. */
  wasCut = false;
  readonly #results = new Map<Pass<unknown>, unknown>();

  constructor(readonly query: Query) {}

  /** The result of the pass, which runs only the first time that it is needed. */
  once<Result>(pass: Pass<Result>): Result {
    if (!this.#results.has(pass)) this.#results.set(pass, pass(this));
    return this.#results.get(pass) as Result;
  }
}
