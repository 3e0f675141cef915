import { SIGNALS } from '../signals/index.js';
import { writeInputs, type Measured } from './features.js';
import { FEATURES, HIDDEN, INNER, INPUTS, LINEAR, OUTER } from './layout.js';
import { activate, dot } from './network.js';

const SAMPLED = 24;

const inputs = new Float32Array(INPUTS);

/** The mean of an even sample. One imagined candidate with no signal joins it, so that a lone one stands out too. */
function typicalFeatures({ features, shortlist: { newCount } }: Measured): number[] {
  const means = Array<number>(FEATURES).fill(0);
  const sampled = Math.min(SAMPLED, newCount);
  for (let n = 0; n < sampled; n++) {
    const at = Math.floor((n * newCount) / sampled) * FEATURES;
    for (let i = 0; i < FEATURES; i++) means[i]! += features[at + i]! / (sampled + 1);
  }
  return means;
}

/**
 * For a new candidate, what each signal adds to its score beyond what it adds to a typical candidate's. Around one input
 * the model is linear, so this is slope × (feature - typical feature), summed over the signal's two features.
 * A signal that measured nothing for the candidate gets -Infinity.
 */
export function contributions(weights: Float32Array, measured: Measured): (place: number) => number[] {
  const { values } = measured;
  const typical = typicalFeatures(measured);
  return (place) => {
    writeInputs(measured, place, inputs, 0);
    const gates = activate(weights, inputs);
    for (let unit = 0; unit < HIDDEN; unit++) gates[unit] = gates[unit] ? weights[OUTER + unit]! : 0;
    const part = (i: number) => {
      const excess = inputs[i]! - typical[i]!;
      return excess && excess * (weights[LINEAR + i]! + dot(weights, INNER + i * HIDDEN, gates, 0, HIDDEN));
    };
    return SIGNALS.map((_, i) => (values[i]![place]! > 0 ? part(2 * i) + part(2 * i + 1) : -Infinity));
  };
}
