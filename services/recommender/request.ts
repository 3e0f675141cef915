import type { HotRanking } from '../../jobs/hot-list/ranking.js';
import type { RowReader } from '../../jobs/rows/rows.js';
import type { RecommendationQuery, StrategyName } from '../../schema/api/recommendations.js';
import type { User } from '../../schema/catalogue.js';
import type { Config } from '../../schema/config/index.js';
import type { HotWindow } from '../../schema/config/jobs.js';
import type { Scored } from '../../schema/id.js';
import type { CatalogueView } from '../ports/stores.js';
import type { ProductIndex } from './product-index/product-index.js';

/** A query, with its user looked up and its strategy settled. */
export interface ListRequest extends RecommendationQuery {
  strategy: StrategyName;
  /** The user, then the visitors linked to them. Empty when nobody is named. */
  userIds: readonly string[];
  user?: User;
  /** The clock, which decides the shop rules in force. */
  now: number;
}

export type ListCatalogue = Omit<CatalogueView, 'watch'>;

/** All that a list is made from: the stores when serving, plain rows when evaluating. */
export interface Sources {
  config: Config;
  catalogue: ListCatalogue;
  index: ProductIndex;
  /** Sums the discounted events of a window. */
  discounted: HotRanking;
  /** `compute` may be run several times: see RowReader. */
  read<Result>(compute: (rows: RowReader) => Result): Promise<Result>;
  /** The best `count` of the window that holds stream time, best first, by ids as they were sent. */
  hot(window: HotWindow, count: number): Promise<readonly Scored[]>;
}
