import type { Rows } from '../../rows/rows.js';
import { FEATURES, FIRST_CONTEXT, MOST_CANDIDATES } from '../signals/gather.js';
import { placesOfHighest } from '../signals/select.js';
import { arrayTable } from '../state/packing.js';
import {
  BIAS,
  HIDDEN,
  INNER,
  learnedWeights,
  LINEAR,
  OUTER,
  refine,
  RETURN,
  RETURN_FEATURES,
  servedWeights,
  softmax,
  WEIGHTS,
} from './model.js';
import { linearScores, REFINED, returnChances } from './score.js';

export interface Example {
  features: Float32Array;
  count: number;
  chosen: number[];
  own: Float32Array;
  ownChosen: number[];
  newChosen: number;
}

const TOP = 100,
  OUT = 0,
  P0 = 0.3,
  Q = 1e-6,
  LR = 0.1,
  NW = 0.5,
  AVG = 0.005,
  WD = 0,
  RLR = 0.1,
  RANKW = 0;
const N = FIRST_CONTEXT;
const doubts = arrayTable('r_doubts', () => Float64Array.from({ length: N * N }, (_, i) => (i % (N + 1) ? 0 : P0)));
const energies = arrayTable('r_energies', () => new Float32Array(WEIGHTS));

const scores = new Float32Array(MOST_CANDIDATES);
const errors = new Float32Array(MOST_CANDIDATES);
const hidden = new Float32Array(HIDDEN * 400);
const gradient = new Float32Array(WEIGHTS);
const direction = new Float64Array(N);

function addScaled(
  to: Float32Array,
  toAt: number,
  from: Float32Array,
  fromAt: number,
  length: number,
  factor: number,
): void {
  for (let i = 0; i < length; i++) to[toAt + i]! += factor * from[fromAt + i]!;
}

function toErrors(places: number[], chosen: number[]): boolean {
  const hits = chosen.map((place) => places.indexOf(place)).filter((i) => i >= 0);
  if (!hits.length) return false;
  softmax(errors, places.length);
  const each = hits.map((i) => {
    if (!RANKW) return 1;
    let r = 0;
    for (let j = 0; j < places.length; j++) if (errors[j]! > errors[i]!) r++;
    return (2 / Math.log2(r + 4)) ** RANKW * 1.5;
  });
  const norm = 1 / hits.length ** NW;
  const sum = each.reduce((a, b) => a + b) * norm;
  for (let i = 0; i < places.length; i++) errors[i]! *= sum;
  hits.forEach((i, k) => (errors[i]! -= each[k]! * norm));
  return true;
}

export function learn(
  rows: Rows,
  { features, count, chosen, own, ownChosen, newChosen }: Example,
  lessons: number,
): void {
  const weights = rows.edit(learnedWeights, 0);
  gradient.fill(0);
  linearScores(weights, features, count, scores);

  const best = placesOfHighest(scores, count, REFINED);
  if (HIDDEN && chosen.some((place) => best.includes(place))) {
    best.forEach(
      (place, i) => (errors[i] = scores[place]! + refine(weights, features, place * FEATURES, hidden, i * HIDDEN)),
    );
    toErrors(best, chosen);
    best.forEach((place, i) => {
      const error = errors[i]!;
      for (let unit = 0; unit < HIDDEN; unit++) {
        const activation = hidden[i * HIDDEN + unit]!;
        if (!activation) continue;
        gradient[OUTER + unit]! += error * activation;
        const back = error * weights[OUTER + unit]!;
        gradient[BIAS + unit]! += back;
        addScaled(gradient, INNER + unit * FEATURES, features, place * FEATURES, FEATURES, back);
      }
    });
  }

  const top = placesOfHighest(scores, count, TOP);
  if (OUT) for (const place of chosen) if (!top.includes(place)) top.push(place);
  top.forEach((place, i) => (errors[i] = scores[place]!));
  if (toErrors(top, chosen)) {
    top.forEach((place, i) => addScaled(gradient, LINEAR, features, place * FEATURES, N, errors[i]!));
    const doubt = rows.edit(doubts, 0);
    let surprise = 1;
    for (let i = 0; i < N; i++) {
      let sum = 0;
      for (let j = 0; j < N; j++) sum += doubt[i * N + j]! * gradient[j]!;
      surprise += (direction[i] = sum) * gradient[i]!;
    }
    for (let i = 0; i < N; i++) {
      const step = direction[i]! / surprise;
      weights[i]! -= step;
      for (let j = 0; j < N; j++) doubt[i * N + j]! -= step * direction[j]!;
      if (doubt[i * N + i]! < P0) doubt[i * N + i]! += Q;
    }
  }

  const ownCount = own.length / RETURN_FEATURES;
  const all = ownChosen.length + newChosen;
  if (ownCount && all) {
    const chances = returnChances(weights, own);
    for (let i = 0; i < ownCount; i++)
      addScaled(
        gradient,
        RETURN,
        own,
        i * RETURN_FEATURES,
        RETURN_FEATURES,
        (chances[i]! * all - +ownChosen.includes(i)) / Math.sqrt(all),
      );
  }
  const energy = rows.edit(energies, 0);
  for (let i = INNER; i < WEIGHTS; i++) {
    const g = gradient[i]!;
    if (!g) continue;
    energy[i] = energy[i]! * 0.9999 + g * g;
    weights[i]! -= ((i < RETURN ? LR : RLR) * (g + WD * weights[i]!)) / Math.sqrt(energy[i]! + EPS);
  }
  const served = rows.edit(servedWeights, 0);
  const rate = Math.max(AVG, 4 / (lessons + 4));
  for (let i = 0; i < WEIGHTS; i++) served[i]! += rate * (weights[i]! - served[i]!);
}
const EPS = 0.5;
