import type { RowReader } from '../../jobs/rows/rows.js';
import type { Reason } from '../../schema/api/recommendations.js';
import type { Product, User } from '../../schema/catalogue.js';
import type { Config } from '../../schema/config/index.js';

/** A reason as data. Its sentence is written later, and only for the products that make the list. */
export type Cause = Pick<Reason, 'kind' | 'signal' | 'productId' | 'attribute' | 'value' | 'window'>;

/** Products with their scores, in two arrays of one length. */
export interface Candidates {
  readonly productIds: readonly string[];
  readonly scores: ArrayLike<number>;
}

/** Similarity of products by their catalogue entries alone. The work of each call has a bound. */
export interface ContentIndex {
  /** The products most like this one by attributes and name, best first, with cosines. Cached: cheap to ask again. */
  neighbours(productId: string): Candidates;
  /** The rarest attribute value that two products share, if any. */
  sharedTag(productId: string, otherId: string): string | undefined;
}

/** One request, as a strategy sees it. */
export interface StrategyRequest {
  /** The user, then the last few visitors linked to them. Empty when nobody is named. */
  userIds: readonly string[];
  user: User | undefined;
  /** The page or cart being looked at. */
  productIds: readonly string[];
  hide: 'bought' | 'seen' | 'none';
  /** How deep the list goes: this page and those before it. */
  count: number;
  /** Whether the shared rules and the filters let the product be offered. */
  allows(productId: string): boolean;
  products: ReadonlyMap<string, Product>;
  contentIndex: ContentIndex;
  config: Config;
}

/**
 * Candidates in any order, each once. They need not pass `allows`: the caller takes them best first, ties to the smaller
 * id, and applies the rules to those it reaches. Scores are not negative, since a boost multiplies them.
 */
export interface Ranking extends Candidates {
  /** Why the candidate at this place of the arrays is there. Called before `rows` is given back. */
  explain(place: number): Cause;
}

/** It may be run several times for one request, and must have no other effect: see RowReader. */
export type Strategy = (request: StrategyRequest, rows: RowReader) => Ranking;
