import { MOST_CANDIDATES, MOST_OWN } from '../retrieval/shortlist.js';
import { placesOfHighest } from '../select.js';
import { ownInputs, writeInputs, type Measured } from './features.js';
import { FEATURES, HIDDEN, INPUTS, LINEAR, OUTER, OWN_INPUTS, RETURN } from './layout.js';
import { activate, dot, softmax } from './network.js';

/** Only the top of a list matters, so the hidden layer and all learning see just the best by the linear score. */
export const FINALISTS = 48;

// Scratch space. What is returned in it is valid until the next query.
const chances = new Float32Array(MOST_CANDIDATES);
const returns = new Float32Array(MOST_OWN + 1);
const finalInputs = new Float32Array(FINALISTS * INPUTS);

/** The finalists' places on the shortlist, and their inputs. */
export function finalistsOf(weights: Float32Array, measured: Measured): { places: number[]; inputs: Float32Array } {
  const { features } = measured;
  const { newCount } = measured.shortlist;
  for (let i = 0; i < newCount; i++) chances[i] = dot(weights, LINEAR, features, i * FEATURES, FEATURES);
  const places = placesOfHighest(chances, newCount, FINALISTS);
  places.forEach((place, i) => writeInputs(measured, place, finalInputs, i * INPUTS));
  return { places, inputs: finalInputs.subarray(0, places.length * INPUTS) };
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
export function score(weights: Float32Array, measured: Measured): Float32Array {
  const { newCount, ownPlaces } = measured.shortlist;
  const { places, inputs } = finalistsOf(weights, measured);
  const hidden = activate(weights, inputs);
  const refined = places.map((place, i) => chances[place]! + dot(weights, OUTER, hidden, i * HIDDEN, HIDDEN));
  // The others keep their order, below the last finalist.
  const shift = Math.min(...refined) - Math.min(...places.map((place) => chances[place]!));
  for (let i = 0; i < newCount; i++) chances[i]! += shift;
  places.forEach((place, i) => (chances[place] = refined[i]!));
  softmax(chances, newCount);

  const back = returnChances(weights, ownInputs(measured));
  for (let i = 0; i < newCount; i++) chances[i]! *= back[ownPlaces.length]!;
  for (let i = 0; i < ownPlaces.length; i++) chances[newCount + i] = back[i]!;
  return chances;
}
