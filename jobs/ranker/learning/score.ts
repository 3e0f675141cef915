import { FEATURES, type Shortlist } from '../signals/gather.js';
import { MOST_CANDIDATES, MOST_OWN } from '../signals/gather.js';
import type { Question } from '../signals/question.js';
import { placesOfHighest } from '../signals/select.js';
import { signal, SIGNALS } from '../signals/names.js';
import { minuteOf } from '../state/trail.js';
import { dot, HIDDEN, LINEAR, refine, RETURN, RETURN_FEATURES, softmax } from './model.js';

/** How many of the best by the linear score the hidden layer looks at. */
export const REFINED = 50;

const chances = new Float32Array(MOST_CANDIDATES);
const returns = new Float32Array(MOST_OWN + 1);
const hidden = new Float32Array(HIDDEN);

export function linearScores(weights: Float32Array, features: Float32Array, count: number, scores: Float32Array): void {
  for (let i = 0; i < count; i++) scores[i] = dot(weights, LINEAR, features, i * FEATURES, FEATURES);
}

const AGAIN = signal('returned-to');
const MONTH = signal('trend-45d');

/** RETURN_FEATURES for each of the user's own products on the shortlist. */
export function returnFeatures(
  { head, trail }: Question,
  { features, newCount, ownPlaces, values }: Shortlist,
): Float32Array {
  const all = new Float32Array(ownPlaces.length * RETURN_FEATURES);
  ownPlaces.forEach((place, i) => {
    const at = (newCount + i) * SIGNALS.length;
    all.set(features.subarray((newCount + i) * FEATURES, (newCount + i + 1) * FEATURES), i * RETURN_FEATURES);
    let to = i * RETURN_FEATURES + FEATURES;
    all[to++] = 1;
    all[to++] = Math.log(trail.count(place));
    all[to++] = Math.log1p(trail.stepsAgo(place));
    all[to++] = Math.log1p(place) / 2;
    all[to++] = Math.log1p(Math.max(0, minuteOf(head.now) - trail.minute(place))) / 4;
    all[to++] = +(trail.level(place) === 2);
    all[to++] = +(trail.level(place) === 3);
    all[to++] = +(trail.stepsAgo(place) === 0);
    all[to++] = Math.log((values[at + AGAIN]! + 1) / (values[at + MONTH]! + 4));
    all[to++] = Math.log(trail.steps + 1) / 2;
  });
  return all;
}

/** The chance of each own product, and last of all the chance that the user chooses something new instead. */
export function returnChances(weights: Float32Array, own: Float32Array): Float32Array {
  const count = own.length / RETURN_FEATURES;
  for (let i = 0; i < count; i++) returns[i] = dot(weights, RETURN, own, i * RETURN_FEATURES, RETURN_FEATURES);
  returns[count] = 0;
  softmax(returns, count + 1);
  return returns;
}

/** For each product of the shortlist, the chance that it is the user's next choice. Good until the next call. */
export function score(weights: Float32Array, { features, newCount }: Shortlist, own: Float32Array): Float32Array {
  linearScores(weights, features, newCount, chances);
  const best = placesOfHighest(chances, newCount, REFINED);
  let [lowestBefore, lowestAfter] = [Infinity, Infinity];
  const refined = best.map((i) => {
    const after = chances[i]! + refine(weights, features, i * FEATURES, hidden, 0);
    lowestBefore = Math.min(lowestBefore, chances[i]!);
    lowestAfter = Math.min(lowestAfter, after);
    return after;
  });
  for (let i = 0; i < newCount; i++) chances[i]! += lowestAfter - lowestBefore;
  best.forEach((i, rank) => (chances[i] = refined[rank]!));
  softmax(chances, newCount);

  const ownCount = own.length / RETURN_FEATURES;
  const back = returnChances(weights, own);
  for (let i = 0; i < newCount; i++) chances[i]! *= back[ownCount]!;
  for (let i = 0; i < ownCount; i++) chances[newCount + i] = back[i]!;
  return chances;
}
