import { inModelOrder } from '../released-names.js';
import { audience } from './audience.js';
import { coOccurrenceSignals } from './co-occurrence.js';
import { contentSignals } from './content.js';
import { peerSignals } from './peers.js';
import { popularitySignals } from './popularity.js';
import { price } from './price.js';

/** Every signal of `best`. Their order here makes no difference. */
export const SIGNALS = inModelOrder('signals', [
  ...coOccurrenceSignals,
  ...peerSignals,
  ...popularitySignals,
  audience,
  ...contentSignals,
  price,
]);
