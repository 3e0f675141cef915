import type { StrategyName } from '../../../schema/api/recommendations.js';
import type { Sources } from '../request.js';
import type { PageContext } from '../selection.js';
import type { Strategy } from '../strategy.js';
import { alike } from './alike.js';
import { best } from './best.js';
import { boughtTogether } from './bought-together.js';
import { hot, hotForYou, hotNeighbours } from './hot.js';
import { similarUsers } from './similar-users.js';

/** Each strategy first fetches what it needs besides rows, such as the hot lists. */
export const STRATEGIES: Record<
  StrategyName,
  (sources: Sources, context: PageContext) => Strategy | Promise<Strategy>
> = {
  best: () => best,
  hot,
  'hot-for-you': hotForYou,
  'hot-history': (sources) => hotNeighbours(sources, 'px'),
  'hot-profile': (sources) => hotNeighbours(sources, 'ps'),
  'users-history': () => similarUsers('ux'),
  'users-profile': () => similarUsers('us'),
  'users-interest': () => similarUsers('ui'),
  'bought-together': () => boughtTogether,
  alike,
};
