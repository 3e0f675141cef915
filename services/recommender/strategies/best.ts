import { explainer } from '../../../jobs/ranker/learning/explain.js';
import { measure } from '../../../jobs/ranker/learning/features.js';
import { score } from '../../../jobs/ranker/learning/score.js';
import { servedWeights } from '../../../jobs/ranker/learning/weights.js';
import { gather, type Wanted } from '../../../jobs/ranker/gather.js';
import { LEVELS } from '../../../schema/actions.js';
import type { Strategy } from '../strategy.js';
import { RequestQuery } from './best-query.js';

const OWN_LEVELS = { seen: 0, bought: LEVELS.buy - 1, none: LEVELS.buy };

/** The learned blend of every signal. A score is the model's chance that the article is the user's next choice. */
export const best: Strategy = (request, rows) => {
  const query = new RequestQuery(request, rows);
  const weights = rows.get(servedWeights, 0);
  const wanted: Wanted = { ownLevel: OWN_LEVELS[request.hide], count: request.count, extra: query.lookalikes };

  let shortlist = gather(query, wanted);
  let articleIds = shortlist.products.map((product) => query.idOf(product));
  if (shortlist.wasCut && isShort(articleIds, request.count, request.allows)) {
    // A narrow filter has emptied the shortlist, so it is applied before the cut instead.
    shortlist = gather(query, { ...wanted, allows: (product) => request.allows(query.idOf(product)) });
    articleIds = shortlist.products.map((product) => query.idOf(product));
  }
  const measured = measure(shortlist);
  const scores = score(weights, measured);

  // An id is missing where a stored row is ahead of the numbering that was read, or a group is gone.
  let places = [...articleIds.keys()].filter((place) => articleIds[place]);
  if (request.catalogue.hasOtherNames) places = sumRepeats(places, articleIds, scores);
  const explain = explainer(weights, measured, query);
  return {
    articleIds: places.map((place) => articleIds[place]!),
    scores: places.map((place) => scores[place]!),
    explain: (place) => explain(places[place]!),
  };
};

/** Variants that were counted apart have a number each. The best of them takes the sum of their scores. */
function sumRepeats(places: number[], articleIds: string[], scores: { [place: number]: number }): number[] {
  const sums = new Map<string, { best: number; sum: number }>();
  for (const place of places) {
    const known = sums.get(articleIds[place]!);
    if (!known) sums.set(articleIds[place]!, { best: place, sum: scores[place]! });
    else {
      known.sum += scores[place]!;
      if (scores[place]! > scores[known.best]!) known.best = place;
    }
  }
  for (const { best: place, sum } of sums.values()) scores[place] = sum;
  return [...sums.values()].map((summed) => summed.best);
}

/** Judged from an even sample, all asked in one sweep. An id that is still to be fetched is taken to pass. */
function isShort(articleIds: string[], count: number, allows: (articleId: string) => boolean): boolean {
  const stride = Math.max(1, Math.floor(articleIds.length / (2 * count + 8)));
  let allowed = 0;
  for (let i = 0; i < articleIds.length; i += stride) if (!articleIds[i] || allows(articleIds[i]!)) allowed += stride;
  return allowed < 2 * count;
}
