import { multiplyTransposed } from '../../kernels/multiply.js';
import type { Rows } from '../../rows/rows.js';
import type { TrainingExample } from './example.js';
import { FEATURES, HIDDEN, INNER, INPUTS, LINEAR, OUTER, OWN_INPUTS, RETURN, WEIGHTS } from './layout.js';
import { isFinite } from './model-table.js';
import { activate, dot, softmax } from './network.js';
import { adagradStep, areOptimizersFinite, newtonStep, resetOptimizers } from './optimizers.js';
import { HIT_PLACES, noteTrial, type Progress } from './progress.js';
import { FINALISTS, returnChances } from './score.js';
import { learnedWeights, servedWeights } from './weights.js';

/** The served weights are a mean over about this many examples, or over the last quarter of them while there are few. */
const AVERAGED = 200;

const linear = new Float32Array(FINALISTS);
const refined = new Float32Array(FINALISTS);
const backward = new Float32Array(FINALISTS * HIDDEN);
const gradient = new Float32Array(WEIGHTS);

function addRow(at: number, inputs: Float32Array, from: number, length: number, factor: number): void {
  for (let i = 0; i < length; i++) gradient[at + i]! += factor * inputs[from + i]!;
}

/** Turns chances into the gradient of the cross-entropy by each score. A step of n products counts √n times. */
function toErrors(chances: Float32Array, count: number, chosen: readonly number[], products = chosen.length): void {
  const root = Math.sqrt(products);
  for (let i = 0; i < count; i++) chances[i]! *= root;
  for (const place of chosen) chances[place]! -= 1 / root;
}

/** The linear weights are fitted by themselves, since they choose the finalists. The hidden layer fits the residual. */
function learnNew(rows: Rows, weights: Float32Array, { inputs, chosen, products }: TrainingExample): boolean {
  const count = products.length;
  const hidden = activate(weights, inputs);
  for (let i = 0; i < count; i++) {
    linear[i] = dot(weights, LINEAR, inputs, i * INPUTS, FEATURES);
    refined[i] = linear[i]! + dot(weights, OUTER, hidden, i * HIDDEN, HIDDEN);
  }
  const bestChosen = Math.max(...chosen.map((place) => refined[place]!));
  const isHit = products.filter((_, i) => refined[i]! >= bestChosen).length <= HIT_PLACES;
  for (const scores of [linear, refined]) {
    softmax(scores, count);
    toErrors(scores, count, chosen);
  }

  for (let i = 0; i < count; i++) {
    addRow(LINEAR, inputs, i * INPUTS, FEATURES, linear[i]!);
    const error = refined[i]!;
    for (let unit = 0, at = i * HIDDEN; unit < HIDDEN; unit++, at++) {
      gradient[OUTER + unit]! += error * hidden[at]!;
      backward[at] = error * weights[OUTER + unit]! * Number(hidden[at]! > 0);
    }
  }
  gradient.set(multiplyTransposed(inputs, backward.subarray(0, count * HIDDEN)), INNER);
  newtonStep(rows, weights, gradient);
  adagradStep(rows, weights, gradient, INNER, RETURN);
  return isHit;
}

function learnReturns(
  rows: Rows,
  weights: Float32Array,
  { ownInputs, ownChosen, ownProducts, newChosen }: TrainingExample,
): void {
  const errors = returnChances(weights, ownInputs);
  toErrors(errors, ownProducts.length, ownChosen, ownChosen.length + newChosen);
  ownProducts.forEach((_, i) => addRow(RETURN, ownInputs, i * OWN_INPUTS, OWN_INPUTS, errors[i]!));
  adagradStep(rows, weights, gradient, RETURN, WEIGHTS);
}

/**
 * One update of the weights, from a step whose outcome is known. An update that leaves a number not finite is dropped,
 * and training goes on from the served weights, so no such number is ever stored or served.
 */
export function learn(rows: Rows, example: TrainingExample, progress: Progress): void {
  const weights = rows.edit(learnedWeights, 0);
  gradient.fill(0);
  const isHit = example.chosen.length > 0 && learnNew(rows, weights, example);
  if (example.ownProducts.length && example.ownChosen.length + example.newChosen) learnReturns(rows, weights, example);

  const served = rows.edit(servedWeights, 0);
  if (!isFinite(weights) || !areOptimizersFinite(rows)) {
    weights.set(served);
    resetOptimizers(rows);
    return;
  }
  if (example.newChosen) noteTrial(progress, isHit, weights, example.inputs);
  const rate = Math.max(1 / AVERAGED, 4 / (4 + progress.examples++));
  for (let i = 0; i < WEIGHTS; i++) served[i]! += rate * (weights[i]! - served[i]!);
}
