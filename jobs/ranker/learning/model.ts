import { CONTEXT_FEATURES, FEATURES } from '../signals/features.js';
import { SIGNALS } from '../signals/names.js';
import { SLOW_ROW } from '../state/numbering.js';
import { arrayTable } from '../state/packing.js';
import { LANES } from '../../kernels/instantiate.js';
import { multiply } from '../../kernels/multiply.js';

// A product new to the user scores  linear·x + outer·relu(inner × [x, context]),  and one of their own scores
// return·[x, context, what they did with it]. Softmaxes turn both into chances.

export const HIDDEN = LANES;
export const INPUTS = FEATURES + CONTEXT_FEATURES;

/** In the order in which `ownInputs` writes them. */
const OWN_PRIORS = {
  count: 0.8,
  stepsAgo: -0.7,
  place: -0.3,
  minutesAgo: -0.3,
  wanted: 0.3,
  bought: -0.3,
  inLastStep: 0.3,
  returnRate: 0,
  steps: 0,
  interest: 0,
};
export const OWN_INPUTS = INPUTS + Object.keys(OWN_PRIORS).length;

/** Where each part of the weights starts. */
export const LINEAR = 0;
export const INNER = LINEAR + FEATURES;
export const OUTER = INNER + INPUTS * HIDDEN;
export const RETURN = OUTER + HIDDEN;
export const WEIGHTS = RETURN + OWN_INPUTS;

const SEED = 20_260;
const SPREAD = 0.25;

/** The hidden layer starts with no say, since its outer weights are 0. */
function priorWeights(): Float32Array {
  const weights = new Float32Array(WEIGHTS);
  SIGNALS.forEach(({ prior }, signal) => weights.fill(prior, LINEAR + 2 * signal, LINEAR + 2 * signal + 2));
  for (let at = INNER, state = SEED; at < OUTER; at++) {
    state = (state * 48_271) % (2 ** 31 - 1);
    weights[at] = (state / 2 ** 30 - 1) * (at < INNER + FEATURES * HIDDEN ? SPREAD : 2 * SPREAD);
  }
  weights[RETURN + FEATURES] = -3;
  weights.set(Object.values(OWN_PRIORS), RETURN + INPUTS);
  return weights;
}

const PRIOR = priorWeights();

/** The one row `0`: the weights as the last lesson left them. */
export const learnedWeights = arrayTable('r_learned_weights', () => PRIOR.slice());

/** The one row `0`: the weights that lists are ranked by. They are a running mean of those, and so steadier. */
export const servedWeights = arrayTable('r_weights', () => PRIOR.slice(), SLOW_ROW);

/** `length` is even. */
export function dot(a: Float32Array, aAt: number, b: Float32Array, bAt: number, length: number): number {
  let even = 0;
  let odd = 0;
  for (let i = 0; i < length; i += 2) {
    even += a[aAt + i]! * b[bAt + i]!;
    odd += a[aAt + i + 1]! * b[bAt + i + 1]!;
  }
  return even + odd;
}

/** The hidden layer's activations for each row of INPUTS, good until the next multiplication. */
export function activate(weights: Float32Array, inputs: Float32Array): Float32Array {
  const hidden = multiply(inputs, weights.subarray(INNER, OUTER));
  for (let i = 0; i < hidden.length; i++) hidden[i] = (hidden[i]! + Math.abs(hidden[i]!)) / 2;
  return hidden;
}

/** No chance is smaller than e to this power, times the greatest: it would be rounded to 0, or be a slow subnormal. */
const LEAST_EXPONENT = -40;

/** Turns the first `count` scores into chances that add up to 1. */
export function softmax(scores: Float32Array, count: number): void {
  let highest = -Infinity;
  for (let i = 0; i < count; i++) if (scores[i]! > highest) highest = scores[i]!;
  let sum = 0;
  for (let i = 0; i < count; i++) sum += scores[i] = Math.exp(Math.max(LEAST_EXPONENT, scores[i]! - highest));
  for (let i = 0; i < count; i++) scores[i]! /= sum;
}
