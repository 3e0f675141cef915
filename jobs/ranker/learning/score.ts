import { FEATURES } from '../signals/features.js';
import { MOST_CANDIDATES, MOST_OWN, type Shortlist } from '../signals/gather.js';
import { SIGNAL, SIGNALS } from '../signals/names.js';
import type { Question } from '../signals/question.js';
import { placesOfHighest } from '../select.js';
import { minuteOf } from '../state/trail.js';
import { activate, dot, HIDDEN, INPUTS, LINEAR, OUTER, OWN_INPUTS, RETURN, softmax } from './model.js';

/** Only the top of a list matters, so the hidden layer and all learning see just the best by the linear score. */
export const FINALISTS = 48;

// Scratch space. What is returned in it is good until the next question.
const chances = new Float32Array(MOST_CANDIDATES);
const returns = new Float32Array(MOST_OWN + 1);
const finalInputs = new Float32Array(FINALISTS * INPUTS);
const returnInputs = new Float32Array(MOST_OWN * OWN_INPUTS);

/** Writes the INPUTS of the candidate at this place of the shortlist, and returns where they end. */
export function writeInputs({ features, context }: Shortlist, place: number, to: Float32Array, at: number): number {
  for (let from = place * FEATURES; from < (place + 1) * FEATURES; from++) to[at++] = features[from]!;
  for (let i = 0; i < context.length; i++) to[at++] = context[i]!;
  return at;
}

/** The finalists' places on the shortlist, and their inputs. */
export function finalistsOf(weights: Float32Array, shortlist: Shortlist): { places: number[]; inputs: Float32Array } {
  const { features, newCount } = shortlist;
  for (let i = 0; i < newCount; i++) chances[i] = dot(weights, LINEAR, features, i * FEATURES, FEATURES);
  const places = placesOfHighest(chances, newCount, FINALISTS);
  places.forEach((place, i) => writeInputs(shortlist, place, finalInputs, i * INPUTS));
  return { places, inputs: finalInputs.subarray(0, places.length * INPUTS) };
}

/** OWN_INPUTS for each of the user's own products on the shortlist. */
export function ownInputs({ head, trail }: Question, shortlist: Shortlist): Float32Array {
  const { newCount, ownPlaces, values } = shortlist;
  const to = returnInputs;
  const steps = Math.log1p(trail.steps) / 2;
  let at = 0;
  ownPlaces.forEach((place, i) => {
    const signals = (newCount + i) * SIGNALS.length;
    at = writeInputs(shortlist, newCount + i, to, at);
    to[at++] = Math.log(trail.count(place));
    to[at++] = Math.log(1 + trail.stepsAgo(place));
    to[at++] = Math.log(1 + place) / 2;
    to[at++] = Math.log(1 + Math.max(0, minuteOf(head.now) - trail.minute(place))) / 4;
    to[at++] = trail.level(place) === 2 ? 1 : 0;
    to[at++] = trail.level(place) === 3 ? 1 : 0;
    to[at++] = trail.stepsAgo(place) === 0 ? 1 : 0;
    to[at++] = Math.log((values[signals + SIGNAL['returned-to']]! + 1) / (values[signals + SIGNAL['trend-45d']]! + 4));
    to[at++] = steps;
    to[at++] = trail.lastLevel(place) - 1;
  });
  return to.subarray(0, at);
}

/** The chance of each own product, and after them the chance that the user chooses something new instead. */
export function returnChances(weights: Float32Array, own: Float32Array): Float32Array {
  const count = own.length / OWN_INPUTS;
  for (let i = 0; i < count; i++) returns[i] = dot(weights, RETURN, own, i * OWN_INPUTS, OWN_INPUTS);
  returns[count] = 0;
  softmax(returns, count + 1);
  return returns;
}

/** For each product of the shortlist, the chance that it is the user's next choice, if one of these is. */
export function score(weights: Float32Array, question: Question, shortlist: Shortlist): Float32Array {
  const { newCount, ownPlaces } = shortlist;
  const { places, inputs } = finalistsOf(weights, shortlist);
  const hidden = activate(weights, inputs);
  const refined = places.map((place, i) => chances[place]! + dot(weights, OUTER, hidden, i * HIDDEN, HIDDEN));
  // The others keep their order, below the last finalist.
  const shift = Math.min(...refined) - Math.min(...places.map((place) => chances[place]!));
  for (let i = 0; i < newCount; i++) chances[i]! += shift;
  places.forEach((place, i) => (chances[place] = refined[i]!));
  softmax(chances, newCount);

  const back = returnChances(weights, ownInputs(question, shortlist));
  for (let i = 0; i < newCount; i++) chances[i]! *= back[ownPlaces.length]!;
  for (let i = 0; i < ownPlaces.length; i++) chances[newCount + i] = back[i]!;
  return chances;
}
