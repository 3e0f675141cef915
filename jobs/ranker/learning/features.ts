import { MOST_CANDIDATES, MOST_OWN, type Shortlist } from '../retrieval/shortlist.js';
import { SIGNALS } from '../signals/index.js';
import type { Signal } from '../signals/signal.js';
import { CONTEXT_FEATURES } from './context-features.js';
import { FEATURES, OWN_INPUTS } from './layout.js';
import { OWN_FEATURES } from './own-features.js';

/** A shortlist as the model sees it. The typed arrays are scratch space, valid until the next shortlist is measured. */
export interface Measured {
  shortlist: Shortlist;
  /** For each of SIGNALS, its value for each product. */
  values: readonly Float32Array[];
  /** FEATURES for each product. */
  features: Float32Array;
  context: number[];
}

/** Brings logarithms to about the range of the shares. */
const LOG_SCALE = 0.4;
const MOST_VALUE = 1e12;

const values = SIGNALS.map(() => new Float32Array(MOST_CANDIDATES));
const features = new Float32Array(MOST_CANDIDATES * FEATURES);
const returnInputs = new Float32Array(MOST_OWN * OWN_INPUTS);

const float = new Float32Array(1);
const bits = new Int32Array(float.buffer);
const LOGS = Float32Array.from({ length: 1 << 14 }, (_, i) => Math.log(2 ** (i >> 8) * (1 + (i & 255) / 256)));

/** ln(1 + x) to within 0.004, from the exponent and the first bits of a float. */
function roughLog1p(x: number): number {
  float[0] = 1 + x;
  return LOGS[((bits[0]! >> 15) - (127 << 8)) & (LOGS.length - 1)]!;
}

const finiteOrZero = (value: number) => (Number.isFinite(value) ? value : 0);

/** Measures each candidate by every signal. The features and the context are finite, whatever a signal gives. */
export function measure(shortlist: Shortlist): Measured {
  features.fill(0, 0, shortlist.products.length * FEATURES);
  for (let i = 0; i < SIGNALS.length; i++) writeSignal(SIGNALS[i]!, shortlist, values[i]!, 2 * i);
  const context = CONTEXT_FEATURES.map((feature) => finiteOrZero(feature.measure(shortlist)));
  return { shortlist, values, features, context };
}

/** Fills the signal's column of values, and its two features from `first` on, which must be 0 before. */
function writeSignal(signal: Signal, shortlist: Shortlist, column: Float32Array, first: number): void {
  const { scale, isPopularity } = signal;
  const { newCount } = shortlist;
  const count = shortlist.products.length;
  const given = signal.measure(shortlist);
  let largest = 0;
  for (let i = 0; i < count; i++) {
    const value = Math.fround(given[i]!);
    column[i] = value;
    if (value > largest && i < newCount) largest = value;
  }
  if (scale === 0) return;
  largest = Math.min(largest, MOST_VALUE);
  const perLargest = 1 / (largest + 0.1 / scale);
  // Measured from the largest, the logarithm of a count does not drift as the shop's traffic grows.
  const origin = isPopularity ? roughLog1p(largest / 4) : 0;
  const stride = FEATURES;
  for (let i = largest > 0 ? 0 : newCount, at = first + i * stride; i < count; i++, at += stride) {
    const value = column[i]!;
    if (value > 0) {
      const share = value * perLargest;
      features[at] = LOG_SCALE * (roughLog1p(scale * (value < MOST_VALUE ? value : MOST_VALUE)) - origin);
      features[at + 1] = Math.sqrt(share < 2 ? share : 2);
    } else if (origin) features[at] = -LOG_SCALE * origin;
  }
  if (isPopularity) for (const feature of [first, first + 1]) imputeMean(shortlist, feature);
}

/** Having no events yet should not count against a product, so it gets the mean of the new candidates that have some. */
function imputeMean({ knownCount, newCount }: Shortlist, feature: number): void {
  if (knownCount === 0 || knownCount === newCount) return;
  let sum = 0;
  for (let i = 0; i < knownCount; i++) sum += features[i * FEATURES + feature]!;
  for (let i = knownCount; i < newCount; i++) features[i * FEATURES + feature] = sum / knownCount;
}

/** Writes the INPUTS of the candidate at this place of the shortlist, and returns where they end. */
export function writeInputs({ features, context }: Measured, place: number, to: Float32Array, at: number): number {
  for (let from = place * FEATURES, end = from + FEATURES; from < end; from++) to[at++] = features[from]!;
  for (let i = 0; i < context.length; i++) to[at++] = context[i]!;
  return at;
}

/** OWN_INPUTS for each of the user's own products on the shortlist, valid until the next call. */
export function ownInputs(measured: Measured): Float32Array {
  const { shortlist } = measured;
  let at = 0;
  shortlist.ownPlaces.forEach((place, i) => {
    const product = { shortlist, candidate: shortlist.newCount + i, sequence: shortlist.query.sequence, place };
    at = writeInputs(measured, product.candidate, returnInputs, at);
    for (const feature of OWN_FEATURES) returnInputs[at++] = finiteOrZero(feature.measure(product));
  });
  return returnInputs.subarray(0, at);
}
