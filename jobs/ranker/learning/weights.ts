import { hashText } from '../../../schema/id.js';
import { RELEASED_NAMES } from '../released-names.js';
import { SIGNALS } from '../signals/index.js';
import { SLOW_ROW } from '../state/numbering.js';
import { CONTEXT_FEATURES } from './context-features.js';
import { FEATURES, HIDDEN, INNER, inputNames, LINEAR, NAMES, OUTER, RETURN, weightNames, WEIGHTS } from './layout.js';
import { vectorTable } from './model-table.js';
import { OWN_FEATURES } from './own-features.js';

const SEED = 20_260;
const MODULUS = 2 ** 31 - 1;
const SPREAD = 0.25;

const nextRandom = (state: number) => (state * 48_271) % MODULUS;

/** An input's random weights depend on its name alone. The released inputs take theirs in turn from one stream. */
function seedOf(input: string): number {
  const place = inputNames(RELEASED_NAMES).indexOf(input);
  if (place < 0) return 1 + (hashText(input) % (MODULUS - 1));
  let state = SEED;
  for (let i = 0; i < place * HIDDEN; i++) state = nextRandom(state);
  return state;
}

/** The hidden layer starts with no effect, since its outer weights are 0. */
function priorWeights(): Float32Array {
  const weights = new Float32Array(WEIGHTS);
  weights.set(
    SIGNALS.flatMap(({ prior }) => [prior, prior]),
    LINEAR,
  );
  inputNames(NAMES).forEach((name, input) => {
    for (let unit = 0, state = seedOf(name); unit < HIDDEN; unit++) {
      state = nextRandom(state);
      weights[INNER + input * HIDDEN + unit] = (state / 2 ** 30 - 1) * (input < FEATURES ? SPREAD : 2 * SPREAD);
    }
  });
  const returnPriors = [
    ...CONTEXT_FEATURES.map(({ returnPrior = 0 }) => returnPrior),
    ...OWN_FEATURES.map(({ prior }) => prior),
  ];
  weights.set(returnPriors, RETURN + FEATURES);
  return weights;
}

const PRIOR = priorWeights();

const WEIGHT_VECTOR = {
  Type: Float32Array,
  namesOf: weightNames,
  empty: () => PRIOR.slice(),
  // An input that joins a trained model starts with no path into the hidden layer, whose output it would otherwise change.
  defaults: () => PRIOR.slice().fill(0, INNER, OUTER),
};

/** The weights as the last training example left them. */
export const learnedWeights = vectorTable<Float32Array>({ name: 'r_learned_weights', ...WEIGHT_VECTOR });

/** The weights that lists are ranked by. They are a running mean of the learned ones, and so steadier. */
export const servedWeights = vectorTable<Float32Array>({ name: 'r_weights', ...WEIGHT_VECTOR, ...SLOW_ROW });
