import { minuteOf } from '../state/trail.js';
import { FIRST_TREND, LAST_TREND, SIGNALS } from './names.js';
import { lastStepSize, type Question } from './question.js';

/** A candidate has two features for each signal: a logarithm, and the root of its share of the largest. */
export const FEATURES = 2 * SIGNALS.length;
/** These describe the question, and are the same for every candidate. The first is always 1. */
export const CONTEXT_FEATURES = 8;

/** Brings logarithms to about the range of the shares. */
const LOG_SCALE = 0.4;
/** A scale of 0 keeps a signal from the model, which is how the benchmark measures what it adds. */
export const SCALES = Float32Array.from(SIGNALS, ({ scale }) => scale);

const float = new Float32Array(1);
const bits = new Int32Array(float.buffer);
const LOGS = Float32Array.from({ length: 1 << 14 }, (_, i) => Math.log(2 ** (i >> 8) * (1 + (i & 255) / 256)));

/** ln(1 + x) to within 0.004, from the exponent and the first bits of a float. */
function roughLog1p(x: number): number {
  float[0] = 1 + x;
  return LOGS[((bits[0]! >> 15) - (127 << 8)) & (LOGS.length - 1)]!;
}

/** Turns the signals of `count` candidates into features. The largest is sought among the first `newCount`. */
export function writeFeatures(values: Float32Array, count: number, newCount: number, features: Float32Array): void {
  const width = SIGNALS.length;
  features.fill(0, 0, count * FEATURES);
  for (let signal = 0; signal < width; signal++) {
    const scale = SCALES[signal]!;
    let largest = 0;
    for (let at = signal; at < newCount * width; at += width) if (values[at]! > largest) largest = values[at]!;
    if (scale === 0) continue;
    const perLargest = 1 / (largest + 0.1 / scale);
    // Measured from the largest, the logarithm of a count does not drift as the shop's traffic grows.
    const origin = signal >= FIRST_TREND && signal <= LAST_TREND ? roughLog1p(largest / 4) : 0;
    for (let at = signal + (largest > 0 ? 0 : newCount * width); at < count * width; at += width) {
      const value = values[at]!;
      features[2 * at] = LOG_SCALE * (roughLog1p(scale * value) - origin);
      features[2 * at + 1] = Math.sqrt(value * perLargest < 2 ? value * perLargest : 2);
    }
  }
}

/** Having no events yet says nothing against a product: those from `known` on are as popular as the average before. */
export function lendPopularity(features: Float32Array, known: number, newCount: number): void {
  if (known === 0 || known === newCount) return;
  for (let feature = 2 * FIRST_TREND; feature < 2 * (LAST_TREND + 1); feature++) {
    let sum = 0;
    for (let i = 0; i < known; i++) sum += features[i * FEATURES + feature]!;
    for (let i = known; i < newCount; i++) features[i * FEATURES + feature] = sum / known;
  }
}

/** Each lies within about -1 to 1. `evidence` and `likeness` say how much the links and the peers had to go on. */
export function contextOf({ head, trail, audience }: Question, evidence: number, likeness: number): number[] {
  const idleMinutes = trail.length ? Math.max(0, minuteOf(head.now) - trail.minute(0)) : 0;
  return [
    1,
    Math.log1p(trail.length) / 3 - 1,
    Math.log1p(lastStepSize(trail, 100)) / 2 - 0.5,
    Math.log1p(idleMinutes) / 6 - 0.5,
    Math.log1p(evidence) / 4 - 1,
    Math.log1p(likeness) - 1,
    trail.length ? (trail.lastLevel(0) - 2) / 2 : 0,
    audience.length / 2,
  ];
}
