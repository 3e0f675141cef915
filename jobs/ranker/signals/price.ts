import { matchContent } from '../retrieval/content-profile.js';
import { refreshItemFeatures } from './content.js';
import type { Signal } from './signal.js';

/** 1 / (1 + the doublings between the product's price and the user's usual one). It is never given as a reason. */
export const price: Signal = {
  name: 'price',
  label: { en: 'Similar price', zh: '价格相近' },
  scale: 4,
  prior: 0.1,
  update: refreshItemFeatures,
  measure: (shortlist) => shortlist.once(matchContent).price,
};
