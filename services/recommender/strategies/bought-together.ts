import { boughtWith } from '../../../jobs/ranker/purchases.js';
import type { Strategy } from '../strategy.js';
import { seedsOf, Votes } from './votes.js';

/** score = Σ over the given products of the orders that held both. */
export const boughtTogether: Strategy = ({ productIds }, rows) => {
  const votes = new Votes();
  for (const seed of seedsOf(productIds)) {
    for (const [productId, orders] of boughtWith(rows, seed)) votes.add(productId, orders, seed);
  }
  return votes.ranking((productId) => ({ kind: 'bought-together', productId }));
};
