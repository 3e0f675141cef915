import { MOST_CANDIDATES, MOST_OWN, type Shortlist } from '../retrieval/shortlist.js';
import { SIGNALS } from '../signals/index.js';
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

/** Measures each candidate by every signal. All that comes out is finite, whatever a signal gives. */
export function measure(shortlist: Shortlist): Measured {
  const count = shortlist.products.length;
  SIGNALS.forEach((signal, i) => {
    const largest = copyValues(signal.measure(shortlist), values[i]!, count, shortlist.newCount);
    // Measured from the largest, the logarithm of a count does not drift as the shop's traffic grows.
    const origin = signal.isPopularity && signal.scale ? roughLog1p(largest / 4) : 0;
    writeFeatures(values[i]!, count, signal.scale, largest, origin, 2 * i);
    if (signal.isPopularity) for (const feature of [2 * i, 2 * i + 1]) imputeMean(shortlist, feature);
  });
  const context = CONTEXT_FEATURES.map((feature) => finiteOrZero(feature.measure(shortlist)));
  return { shortlist, values, features, context };
}

/** Returns the largest of the first `newCount`. */
function copyValues(from: ArrayLike<number>, to: Float32Array, count: number, newCount: number): number {
  let largest = 0;
  for (let i = 0; i < count; i++) {
    const value = from[i]!;
    to[i] = value > 0 ? (value < MOST_VALUE ? value : MOST_VALUE) : 0;
    if (to[i]! > largest && i < newCount) largest = to[i]!;
  }
  return largest;
}

function writeFeatures(
  from: Float32Array,
  count: number,
  scale: number,
  largest: number,
  origin: number,
  first: number,
): void {
  const perLargest = 1 / (largest + 0.1 / scale);
  for (let i = 0, at = first; i < count; i++, at += FEATURES) {
    const share = from[i]! * perLargest;
    features[at] = LOG_SCALE * (roughLog1p(scale * from[i]!) - origin);
    features[at + 1] = Math.sqrt(share < 2 ? share : 2);
  }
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
  for (let from = place * FEATURES; from < (place + 1) * FEATURES; from++) to[at++] = features[from]!;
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
