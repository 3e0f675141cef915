import { defineTable } from '../../rows/table.js';
import { FEATURES, FIRST_CONTEXT } from '../signals/gather.js';
import { SIGNALS } from '../signals/names.js';
import { SLOW_ROW } from '../state/numbering.js';
import { bytesOf } from '../state/packing.js';

export const HIDDEN = 16;

/** A product that the user has had is judged by these, after its usual features. */
export const OWN_FEATURES = 10;
export const RETURN_FEATURES = FEATURES + OWN_FEATURES;

// Where each part of the weights starts.
export const LINEAR = 0;
export const INNER = LINEAR + FEATURES;
export const BIAS = INNER + HIDDEN * FEATURES;
export const OUTER = BIAS + HIDDEN;
export const RETURN = OUTER + HIDDEN;
export const WEIGHTS = RETURN + RETURN_FEATURES;

const SEED = 1;
const OWN_PRIORS = [-3, 0.8, -0.7, -0.3, -0.3, 0.3, -0.3, 0.3, 0, 0];

function priorWeights(): Float32Array {
  const weights = new Float32Array(WEIGHTS);
  SIGNALS.forEach(({ prior }, s) => weights.fill(prior, LINEAR + 2 * s, LINEAR + 2 * s + 2));
  let state = SEED;
  const noise = () => (state = (state * 48271) % 2147483647) / 2 ** 30 - 1;
  for (let i = 0; i < 5; i++) noise();
  for (let at = INNER; at < BIAS; at++)
    weights[at] = noise() * 0.25 * ((at - INNER) % FEATURES < FIRST_CONTEXT ? 1 : 2);
  weights.set(OWN_PRIORS, RETURN + FEATURES);
  return weights;
}

const PRIOR = priorWeights();

function weightTable(name: string, traits = {}) {
  return defineTable<Float32Array>({
    name,
    empty: () => PRIOR.slice(),
    encode: bytesOf,
    decode(bytes) {
      const row = PRIOR.slice();
      if (bytes.length === row.byteLength) bytesOf(row).set(bytes);
      return row;
    },
    ...traits,
  });
}

/** The one row `0`: the weights that lists are ranked by, a running mean of those being learned. */
export const servedWeights = weightTable('r_weights', SLOW_ROW);
export const learnedWeights = weightTable('r_learned_weights');

export function dot(a: Float32Array, aAt: number, b: Float32Array, bAt: number, length: number): number {
  let even = 0;
  let odd = 0;
  for (let i = 0; i < length; i += 2) {
    even += a[aAt + i]! * b[bAt + i]!;
    odd += a[aAt + i + 1]! * b[bAt + i + 1]!;
  }
  return even + odd;
}

/** What the hidden layer adds to a candidate's linear score. Its activations are left in `hidden`, from `hiddenAt`. */
export function refine(
  weights: Float32Array,
  features: Float32Array,
  at: number,
  hidden: Float32Array,
  hiddenAt: number,
): number {
  let score = 0;
  for (let unit = 0; unit < HIDDEN; unit += 4) {
    let a = weights[BIAS + unit]!,
      b = weights[BIAS + unit + 1]!,
      c = weights[BIAS + unit + 2]!,
      d = weights[BIAS + unit + 3]!;
    for (let i = 0, w = INNER + unit * FEATURES; i < FEATURES; i++, w++) {
      const x = features[at + i]!;
      if (x === 0) continue;
      a += x * weights[w]!;
      b += x * weights[w + FEATURES]!;
      c += x * weights[w + 2 * FEATURES]!;
      d += x * weights[w + 3 * FEATURES]!;
    }
    score += weights[OUTER + unit]! * (hidden[hiddenAt + unit] = a > 0 ? a : 0);
    score += weights[OUTER + unit + 1]! * (hidden[hiddenAt + unit + 1] = b > 0 ? b : 0);
    score += weights[OUTER + unit + 2]! * (hidden[hiddenAt + unit + 2] = c > 0 ? c : 0);
    score += weights[OUTER + unit + 3]! * (hidden[hiddenAt + unit + 3] = d > 0 ? d : 0);
  }
  return score;
}

/** Turns the first `count` scores into chances that add up to 1. */
export function softmax(scores: Float32Array, count: number): void {
  let highest = -Infinity;
  for (let i = 0; i < count; i++) highest = Math.max(highest, scores[i]!);
  let sum = 0;
  for (let i = 0; i < count; i++) sum += scores[i] = Math.exp(scores[i]! - highest);
  for (let i = 0; i < count; i++) scores[i]! /= sum;
}
