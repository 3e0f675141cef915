import type { Rows } from '../../rows/rows.js';
import { FEATURES } from '../signals/features.js';
import { arrayTable } from '../state/packing.js';
import { LINEAR, WEIGHTS } from './model.js';

/** The variance of a linear weight before any data, and what each lesson gives back so that learning never stops. */
const FIRST_DOUBT = 0.3;
const DRIFT = 0.00001;

const RATE = 0.1;
const LEAST_ENERGY = 0.5;
const ENERGY_KEPT = 0.9999;

/** The one row `0`: the covariance of the linear weights. */
const doubts = arrayTable('r_doubts', () => {
  const matrix = new Float64Array(FEATURES * FEATURES);
  for (let i = 0; i < FEATURES; i++) matrix[i * (FEATURES + 1)] = FIRST_DOUBT;
  return matrix;
});

/** The one row `0`: for each weight, a fading sum of its squared gradients. */
const energies = arrayTable('r_energies', () => new Float32Array(WEIGHTS));

const direction = new Float64Array(FEATURES);

/**
 * An online Newton step on the linear weights. Signals resemble each other closely, and plain gradient steps would take
 * far more lessons to tell them apart. With d = Pg and s = 1 + g·d:  w -= d/s,  P -= ddᵀ/s.
 */
export function newtonStep(rows: Rows, weights: Float32Array, gradient: Float32Array): void {
  const doubt = rows.edit(doubts, 0);
  let surprise = 1;
  for (let i = 0; i < FEATURES; i++) {
    let sum = 0;
    for (let j = 0; j < FEATURES; j++) sum += doubt[i * FEATURES + j]! * gradient[LINEAR + j]!;
    direction[i] = sum;
    surprise += sum * gradient[LINEAR + i]!;
  }
  for (let i = 0; i < FEATURES; i++) {
    const step = direction[i]! / surprise;
    weights[LINEAR + i]! -= step;
    for (let j = 0; j < FEATURES; j++) doubt[i * FEATURES + j]! -= step * direction[j]!;
    if (doubt[i * (FEATURES + 1)]! < FIRST_DOUBT) doubt[i * (FEATURES + 1)]! += DRIFT;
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
  const energy = rows.edit(energies, 0);
  for (let i = start; i < end; i++) {
    const slope = gradient[i]!;
    if (Math.abs(slope) < 1e-9) continue;
    energy[i] = energy[i]! * ENERGY_KEPT + slope * slope;
    weights[i]! -= (RATE * slope) / Math.sqrt(energy[i]! + LEAST_ENERGY);
  }
}
