import { LANES } from '../../kernels/instantiate.js';
import type { InputNames } from '../released-names.js';
import { SIGNALS } from '../signals/index.js';
import { CONTEXT_FEATURES } from './context-features.js';
import { OWN_FEATURES } from './own-features.js';

// A product new to the user scores  linear·x + outer·relu(inner × [x, context]),  and one of their own scores
// return·[x, context, own features]. Softmaxes turn both into probabilities.

export const HIDDEN = LANES;

/** The length of x, which has two features for each signal: a logarithm, and the root of its share of the largest. */
export const FEATURES = 2 * SIGNALS.length;
export const INPUTS = FEATURES + CONTEXT_FEATURES.length;
export const OWN_INPUTS = INPUTS + OWN_FEATURES.length;

/** Where each part of the weights starts. */
export const LINEAR = 0;
export const INNER = LINEAR + FEATURES;
export const OUTER = INNER + INPUTS * HIDDEN;
export const RETURN = OUTER + HIDDEN;
export const WEIGHTS = RETURN + OWN_INPUTS;

export const NAMES: InputNames = {
  signals: SIGNALS.map(({ name }) => name),
  context: CONTEXT_FEATURES.map(({ name }) => name),
  own: OWN_FEATURES.map(({ name }) => name),
};

// Each of these names every element of one kind of vector, in order.

export const featureNames = ({ signals }: InputNames): string[] =>
  signals.flatMap((name) => [`log:${name}`, `share:${name}`]);

export const inputNames = (names: InputNames): string[] => [
  ...featureNames(names),
  ...names.context.map((name) => `context:${name}`),
];

export const ownInputNames = (names: InputNames): string[] => [
  ...inputNames(names),
  ...names.own.map((name) => `own:${name}`),
];

export function weightNames(names: InputNames): string[] {
  const eachUnit = (name: string) => Array.from({ length: HIDDEN }, (_, unit) => `${name}/${unit}`);
  return [
    ...featureNames(names).map((name) => `linear/${name}`),
    ...inputNames(names).flatMap((name) => eachUnit(`inner/${name}`)),
    ...eachUnit('outer'),
    ...ownInputNames(names).map((name) => `return/${name}`),
  ];
}
