import { inModelOrder } from '../released-names.js';
import type { Shortlist } from '../retrieval/shortlist.js';
import { lookUpTrends } from '../retrieval/trend-counts.js';
import { AGAIN, MONTH } from '../state/trends.js';
import { minuteOf, type UserSequence } from '../state/user-sequence.js';

export interface OwnProduct {
  shortlist: Shortlist;
  /** Its place in the shortlist. */
  candidate: number;
  sequence: UserSequence;
  /** Its place in the sequence. */
  place: number;
}

/** An input of the return model, which describes what the user did with one of their own products. */
interface OwnFeature {
  name: string;
  prior: number;
  measure(product: OwnProduct): number;
}

function minutesAgo({ shortlist, sequence, place }: OwnProduct): number {
  return Math.max(0, minuteOf(shortlist.query.head.now) - sequence.minute(place));
}

/** The smoothed share of the product's events that were by a user who had it already. */
function returnRate({ shortlist, candidate }: OwnProduct): number {
  const { counts } = shortlist.once(lookUpTrends);
  return (counts[AGAIN]![candidate]! + 1) / (counts[MONTH]![candidate]! + 4);
}

export const OWN_FEATURES = inModelOrder<OwnFeature>('own', [
  { name: 'count', prior: 0.8, measure: ({ sequence, place }) => Math.log(sequence.count(place)) },
  { name: 'steps-ago', prior: -0.7, measure: ({ sequence, place }) => Math.log(1 + sequence.stepsAgo(place)) },
  { name: 'place', prior: -0.3, measure: ({ place }) => Math.log(1 + place) / 2 },
  { name: 'minutes-ago', prior: -0.3, measure: (product) => Math.log(1 + minutesAgo(product)) / 4 },
  { name: 'wanted', prior: 0.3, measure: ({ sequence, place }) => Number(sequence.level(place) === 2) },
  { name: 'bought', prior: -0.3, measure: ({ sequence, place }) => Number(sequence.level(place) === 3) },
  { name: 'in-last-step', prior: 0.3, measure: ({ sequence, place }) => Number(sequence.stepsAgo(place) === 0) },
  { name: 'return-rate', prior: 0, measure: (product) => Math.log(returnRate(product)) },
  { name: 'steps', prior: 0, measure: ({ sequence }) => Math.log1p(sequence.steps) / 2 },
  { name: 'interest', prior: 0, measure: ({ sequence, place }) => sequence.lastLevel(place) - 1 },
]);
