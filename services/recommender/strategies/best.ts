import { explainer } from '../../../jobs/ranker/learning/explain.js';
import { measure } from '../../../jobs/ranker/learning/features.js';
import { score } from '../../../jobs/ranker/learning/score.js';
import { servedWeights } from '../../../jobs/ranker/learning/weights.js';
import { gather, type Wanted } from '../../../jobs/ranker/gather.js';
import { LEVELS } from '../../../schema/actions.js';
import type { Strategy } from '../strategy.js';
import { RequestQuery } from './best-query.js';

const OWN_LEVELS = { seen: 0, bought: LEVELS.buy - 1, none: LEVELS.buy };

/** The learned blend of every signal. A score is the model's chance that the product is the user's next choice. */
export const best: Strategy = (request, rows) => {
  const query = new RequestQuery(request, rows);
  const weights = rows.get(servedWeights, 0);
  const wanted: Wanted = { ownLevel: OWN_LEVELS[request.hide], count: request.count, extra: query.lookalikes };

  let shortlist = gather(query, wanted);
  let productIds = shortlist.products.map((product) => query.idOf(product));
  if (shortlist.wasCut && isShort(productIds, request.count, request.allows)) {
    // A narrow filter has emptied the shortlist, so it is applied before the cut instead.
    shortlist = gather(query, { ...wanted, allows: (product) => request.allows(query.idOf(product)) });
    productIds = shortlist.products.map((product) => query.idOf(product));
  }
  const measured = measure(shortlist);
  const scores = score(weights, measured);

  // An id is missing only where a stored row is ahead of the numbering that was read.
  const places = [...productIds.keys()].filter((place) => productIds[place]);
  const explain = explainer(weights, measured, query);
  return {
    productIds: places.map((place) => productIds[place]!),
    scores: places.map((place) => scores[place]!),
    explain: (place) => explain(places[place]!),
  };
};

/** Judged from an even sample, all asked in one sweep. An id that is still to be fetched is taken to pass. */
function isShort(productIds: string[], count: number, allows: (productId: string) => boolean): boolean {
  const stride = Math.max(1, Math.floor(productIds.length / (2 * count + 8)));
  let allowed = 0;
  for (let i = 0; i < productIds.length; i += stride) if (!productIds[i] || allows(productIds[i]!)) allowed += stride;
  return allowed < 2 * count;
}
