import { SIGNALS } from '../signals/index.js';
import { FEATURES, INPUTS, LINEAR } from './layout.js';
import { copyByName, modelTable } from './model-table.js';

export interface Progress {
  /** The steps that were predicted and learned from. */
  examples: number;
  /** Those in which the user chose something new. */
  trials: number;
  /** A running mean over trials: whether such a product was among the first HIT_PLACES, before it was learned. */
  hitRate: number;
  /** For each of SIGNALS, a running mean of how far it moves a finalist's linear score from the others'. */
  influence: number[];
  /** Steps, decayed with a half-life of a day, and the time that they are decayed to. */
  traffic: number;
  trafficTime: number;
}

export const HIT_PLACES = 10;
/** The running means reach back about this many trials. */
const MEMORY = 1000;
const MEASURE_EVERY = 8;

type StoredProgress = Omit<Progress, 'examples'> & { lessons: number };

const priorInfluence = () => SIGNALS.map(({ prior }) => Math.abs(prior));

/** The body is JSON. */
export const progressRows = modelTable<Progress>({
  name: 'r_progress',
  empty: () => ({ examples: 0, trials: 0, hitRate: 0, influence: priorInfluence(), traffic: 0, trafficTime: 0 }),
  encodeBody: ({ examples, ...rest }) => [
    Buffer.from(JSON.stringify({ lessons: examples, ...rest } satisfies StoredProgress)),
  ],
  decodeBody(body, stored) {
    const { lessons, ...rest } = JSON.parse(body.toString()) as StoredProgress;
    if (!rest.influence.every(Number.isFinite)) return undefined;
    if (stored) rest.influence = copyByName(({ signals }) => signals, stored, rest.influence, priorInfluence());
    return { examples: lessons, ...rest };
  },
});

export function noteTrial(progress: Progress, isHit: boolean, weights: Float32Array, inputs: Float32Array): void {
  const rate = 1 / Math.min(MEMORY, ++progress.trials);
  progress.hitRate += rate * (Number(isHit) - progress.hitRate);
  if (progress.trials % MEASURE_EVERY || !inputs.length) return;
  const count = inputs.length / INPUTS;
  for (let at = 0; at < FEATURES; at += 2) {
    let sum = 0;
    let squares = 0;
    for (let from = at; from < inputs.length; from += INPUTS) {
      const part = weights[LINEAR + at]! * inputs[from]! + weights[LINEAR + at + 1]! * inputs[from + 1]!;
      sum += part;
      squares += part * part;
    }
    const deviation = Math.sqrt(Math.max(0, squares / count - (sum / count) ** 2));
    progress.influence[at / 2]! += MEASURE_EVERY * rate * (deviation - progress.influence[at / 2]!);
  }
}
