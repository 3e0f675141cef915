import type { RowReader } from '../../jobs/rows/rows.js';
import type { Reason } from '../../schema/api/recommendations.js';
import type { Product, User } from '../../schema/catalogue.js';
import type { Config } from '../../schema/config/index.js';
import type { CatalogueView } from '../ports/stores.js';

/** A reason as data, in which `productId` is an article's id. Its sentence is written only for what makes the list. */
export type Cause = Pick<Reason, 'kind' | 'signal' | 'productId' | 'attribute' | 'value' | 'window'>;

/** Articles with their scores, in two arrays of one length. */
export interface Candidates {
  readonly articleIds: readonly string[];
  readonly scores: ArrayLike<number>;
}

/** Similarity of articles by their catalogue entries alone. The work of each call has a bound. */
export interface ContentIndex {
  /** The articles most like this one by attributes and name, best first, with cosines. Cached: cheap to ask again. */
  neighbours(articleId: string): Candidates;
  /** The rarest attribute value that two articles share, if any. */
  sharedTag(articleId: string, otherId: string): string | undefined;
}

/** One request, as a strategy sees it. */
export interface StrategyRequest {
  /** The user, then the last few visitors linked to them. Empty when nobody is named. */
  userIds: readonly string[];
  user: User | undefined;
  /** The page or cart being looked at. */
  articleIds: readonly string[];
  hide: 'bought' | 'seen' | 'none';
  /** How deep the list goes: this page and those before it. */
  count: number;
  /** Whether the shared rules and the filters let the article be offered. */
  allows(articleId: string): boolean;
  /** Those of its variants that may be shown. */
  variantsOf(articleId: string): Product[];
  catalogue: Pick<CatalogueView, 'articles' | 'hasOtherNames'>;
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
