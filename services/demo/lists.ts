import type { Experiment } from '../../schema/api/analytics-experiments.js';
import { recommendationQuery, type StrategyName } from '../../schema/api/recommendations.js';
import { readLabel } from '../../schema/recommendation-id.js';
import type { Impression } from '../../schema/submission.js';
import { isoTime } from '../../schema/time.js';
import type { Recommender } from '../recommender/recommender.js';
import type { IdSigner } from '../attribution/signing.js';
import type { Placement } from './visit.js';

const LIST_LENGTH = 6;

/** The home page names no strategy, which leaves the choice to the A/B test. */
const STRATEGIES: Record<Placement, StrategyName | undefined> = {
  home: undefined,
  product: 'alike',
  cart: 'bought-together',
};

/** Nothing favours an arm: shoppers click what suits their tastes, whichever list it is in. */
export const homePageTest = (startedAt: number): Experiment => ({
  id: 'demo-home-page',
  name: 'Home page: hot list or personal picks',
  arms: [
    { name: 'A', strategy: 'hot', weight: 1 },
    { name: 'B', strategy: 'best', weight: 1 },
  ],
  placement: 'home',
  metric: 'clicked',
  startedAt: isoTime(startedAt),
  stoppedAt: null,
});

/** Asks the real recommender for a list, and dates it to the simulation's time. */
export async function showList(
  recommender: Recommender,
  signer: IdSigner,
  page: { userId: string; placement: Placement; productId: string[] },
  time: number,
): Promise<Impression> {
  const query = recommendationQuery.parse({
    ...page,
    strategy: STRATEGIES[page.placement],
    limit: String(LIST_LENGTH),
  });
  const { id, items } = await recommender.recommend(query);
  const recommendationId = signer.sign({ ...readLabel(id)!, servedAt: time });
  return {
    kind: 'impression',
    userId: page.userId,
    recommendationId,
    productIds: items.map(({ productId }) => productId),
    time,
  };
}
