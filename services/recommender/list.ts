import type { Recommendations } from '../../schema/api/recommendations.js';
import { Eligibility } from './eligibility.js';
import { fill } from './filler.js';
import { placePins, takePins } from './pins.js';
import { reasonOf } from './reasons.js';
import type { ListRequest, Sources } from './request.js';
import { Selection } from './selection.js';
import { STRATEGIES } from './strategies/index.js';
import type { StrategyRequest } from './strategy.js';

/** Rules follow every linked visitor; a strategy draws on the user and only the last few. */
const MOST_HISTORIES = 5;

/** One page: pins, then the strategy's best under the shared rules, then filler if it is still short. */
export async function makeList(
  request: ListRequest,
  sources: Sources,
): Promise<Pick<Recommendations, 'items' | 'next'>> {
  const { catalogue } = sources;
  const eligibility = new Eligibility(request, sources);
  const context = { request, eligibility, catalogue };
  const strategy = await STRATEGIES[request.strategy](sources, context);

  let selection = await sources.read((rows) => {
    const strategyRequest: StrategyRequest = {
      userIds: request.userIds.slice(0, MOST_HISTORIES),
      user: request.user,
      articleIds: request.productId.map((name) => catalogue.articles.idOf(name)),
      hide: request.hide,
      count: eligibility.shown.count + request.limit,
      allows: (articleId) => eligibility.allows(articleId, rows),
      variantsOf: (articleId) => eligibility.variantsOf(articleId),
      catalogue,
      contentIndex: sources.index,
      config: sources.config,
    };
    const ranking = strategy(strategyRequest, rows);
    const page = new Selection(context);
    if (eligibility.rules.pins.length) takePins(page, ranking, sources.index, rows);
    page.takeBest(ranking, rows);
    return page;
  });
  if (selection.room > 0) selection = await fill(selection, sources);

  const items = placePins(selection.choices, eligibility.shown.count).map((choice) => ({
    productId: choice.productId,
    score: choice.score,
    reason: reasonOf(choice, catalogue),
    product: choice.product ?? null,
  }));
  // Under `maxPer` a page can be short though more is left.
  const mayHaveMore = selection.room === 0 || (request.maxPer.length > 0 && items.length > 0);
  return { items, next: mayHaveMore ? eligibility.shown.cursorAfter(items) : undefined };
}
