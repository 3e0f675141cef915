import { splitTag } from '../../../schema/tags.js';
import type { Sources } from '../request.js';
import type { PageContext } from '../selection.js';
import type { Strategy } from '../strategy.js';
import { seedsOf, Votes } from './votes.js';

/** How many products one request compares with the given ones, in all. */
const MOST_COMPARED = 3000;

/** score = Σ over the given products of the cosine of attributes and name. It reads no rows. */
export async function alike({ index }: Sources, { request }: PageContext): Promise<Strategy> {
  await index.ready();
  const seeds = seedsOf(request.productId);
  const votes = new Votes();
  for (const seed of seeds) {
    const { productIds, scores } = index.compare(seed, MOST_COMPARED / seeds.length, request);
    productIds.forEach((productId, i) => votes.add(productId, scores[i]!, seed));
  }
  const ranking = votes.ranking((seed, productId) => {
    const tag = index.sharedTag(seed, productId);
    return { kind: 'alike', productId: seed, ...(tag && splitTag(tag)) };
  });
  return () => ranking;
}
