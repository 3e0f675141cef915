import { splitTag } from '../../../schema/tags.js';
import type { Sources } from '../request.js';
import type { PageContext } from '../selection.js';
import type { Strategy } from '../strategy.js';
import { seedsOf, Votes } from './votes.js';

/** How many articles one request compares with the given ones, in all. */
const MOST_COMPARED = 3000;

/** score = Σ over the given articles of the cosine of attributes and name. It reads no rows. */
export async function alike({ index, catalogue }: Sources, { request }: PageContext): Promise<Strategy> {
  await index.ready();
  const seeds = seedsOf(request.productId.map((name) => catalogue.articles.idOf(name)));
  const votes = new Votes();
  for (const seed of seeds) {
    const { articleIds, scores } = index.compare(seed, MOST_COMPARED / seeds.length, request);
    articleIds.forEach((articleId, i) => votes.add(articleId, scores[i]!, seed));
  }
  const ranking = votes.ranking((seed, articleId) => {
    const tag = index.sharedTag(seed, articleId);
    return { kind: 'alike', productId: seed, ...(tag && splitTag(tag)) };
  });
  return () => ranking;
}
