import type { Rows } from '../../rows/rows.js';
import { featureNames, FEATURES, LINEAR, weightNames, WEIGHTS } from './layout.js';
import { isFinite, vectorTable } from './model-table.js';

/** The variance of a linear weight before any data, and what each example adds to it so that learning never stops. */
const PRIOR_VARIANCE = 0.3;
const DRIFT = 0.00001;

const RATE = 0.1;
const EPSILON = 0.5;
const DECAY = 0.9999;

/** The covariance of the linear weights. A new feature starts uncorrelated with the others. */
export const covariances = vectorTable<Float64Array>({
  name: 'r_doubts',
  Type: Float64Array,
  namesOf(names) {
    const features = featureNames(names);
    return features.flatMap((row) => features.map((column) => `${row}/${column}`));
  },
  empty() {
    const matrix = new Float64Array(FEATURES * FEATURES);
    for (let i = 0; i < FEATURES; i++) matrix[i * (FEATURES + 1)] = PRIOR_VARIANCE;
    return matrix;
  },
});

/** For each weight, a decayed sum of its squared gradients. */
export const adagradAccumulators = vectorTable<Float32Array>({
  name: 'r_energies',
  Type: Float32Array,
  namesOf: weightNames,
  empty: () => new Float32Array(WEIGHTS),
});

export const areOptimizersFinite = (rows: Rows): boolean =>
  isFinite(rows.get(covariances, 0)) && isFinite(rows.get(adagradAccumulators, 0));

export function resetOptimizers(rows: Rows): void {
  rows.edit(covariances, 0).set(covariances.empty());
  rows.edit(adagradAccumulators, 0).fill(0);
}

const direction = new Float64Array(FEATURES);

/**
 * An online Newton step on the linear weights. Signals resemble each other closely, and plain gradient steps would take
 * far more examples to tell them apart. With d = Pg and s = 1 + g·d:  w -= d/s,  P -= ddᵀ/s.
 */
export function newtonStep(rows: Rows, weights: Float32Array, gradient: Float32Array): void {
  const covariance = rows.edit(covariances, 0);
  let denominator = 1;
  for (let i = 0; i < FEATURES; i++) {
    let sum = 0;
    for (let j = 0; j < FEATURES; j++) sum += covariance[i * FEATURES + j]! * gradient[LINEAR + j]!;
    direction[i] = sum;
    denominator += sum * gradient[LINEAR + i]!;
  }
  for (let i = 0; i < FEATURES; i++) {
    const step = direction[i]! / denominator;
    weights[LINEAR + i]! -= step;
    for (let j = 0; j < FEATURES; j++) covariance[i * FEATURES + j]! -= step * direction[j]!;
    if (covariance[i * (FEATURES + 1)]! < PRIOR_VARIANCE) covariance[i * (FEATURES + 1)]! += DRIFT;
  }
}

/** Adagrad, on the weights from `start` up to `end`. */
export function adagradStep(
  rows: Rows,
  weights: Float32Array,
  gradient: Float32Array,
  start: number,
  end: number,
): void {
  const squares = rows.edit(adagradAccumulators, 0);
  for (let i = start; i < end; i++) {
    const slope = gradient[i]!;
    if (Math.abs(slope) < 1e-9) continue;
    squares[i] = squares[i]! * DECAY + slope * slope;
    weights[i]! -= (RATE * slope) / Math.sqrt(squares[i]! + EPSILON);
  }
}
