import { multiply } from '../../kernels/multiply.js';
import { INNER, OUTER } from './layout.js';

/** Two sums, so that one addition need not wait for the last. */
export function dot(a: Float32Array, aAt: number, b: Float32Array, bAt: number, length: number): number {
  let even = 0;
  let odd = 0;
  for (let i = 0; i + 1 < length; i += 2) {
    even += a[aAt + i]! * b[bAt + i]!;
    odd += a[aAt + i + 1]! * b[bAt + i + 1]!;
  }
  if (length & 1) even += a[aAt + length - 1]! * b[bAt + length - 1]!;
  return even + odd;
}

/** The hidden layer's activations for each row of INPUTS, valid until the next multiplication. */
export function activate(weights: Float32Array, inputs: Float32Array): Float32Array {
  const hidden = multiply(inputs, weights.subarray(INNER, OUTER));
  for (let i = 0; i < hidden.length; i++) hidden[i] = (hidden[i]! + Math.abs(hidden[i]!)) / 2;
  return hidden;
}

/** No probability is smaller than e to this power, times the greatest: it would be rounded to 0, or be a slow subnormal. */
const LEAST_EXPONENT = -40;

/** Turns the first `count` scores into probabilities that add up to 1. */
export function softmax(scores: Float32Array, count: number): void {
  let highest = -Infinity;
  for (let i = 0; i < count; i++) if (scores[i]! > highest) highest = scores[i]!;
  let sum = 0;
  for (let i = 0; i < count; i++) sum += scores[i] = Math.exp(Math.max(LEAST_EXPONENT, scores[i]! - highest));
  for (let i = 0; i < count; i++) scores[i]! /= sum;
}
