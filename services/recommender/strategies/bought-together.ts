import { boughtWith } from '../../../jobs/ranker/purchases.js';
import type { Strategy } from '../strategy.js';
import { articleOfKey, earlierKeysOf, keyOf } from './ranker-keys.js';
import { seedsOf, Votes } from './votes.js';

/** score = Σ over the given articles of the orders that held both. */
export const boughtTogether: Strategy = ({ articleIds, catalogue }, rows) => {
  const votes = new Votes();
  for (const seed of seedsOf(articleIds)) {
    for (const key of [keyOf(seed, catalogue), ...earlierKeysOf(seed, catalogue)]) {
      for (const [other, orders] of boughtWith(rows, key)) {
        const articleId = articleOfKey(other, catalogue);
        if (articleId) votes.add(articleId, orders, seed);
      }
    }
  }
  return votes.ranking((productId) => ({ kind: 'bought-together', productId }));
};
