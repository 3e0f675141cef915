import { FEATURES, FIRST_CONTEXT, type Shortlist } from '../signals/gather.js';
import { SIGNALS } from '../signals/names.js';
import { HIDDEN, INNER, LINEAR, OUTER, refine } from './model.js';

const hidden = new Float32Array(HIDDEN);
const SAMPLED = 32;

/**
 * For a new candidate, what each signal adds to its score beyond what it adds to a typical candidate's. Around one input
 * the model is linear, so this is slope × (feature - mean feature), summed over the signal's two features.
 */
export function contributions(weights: Float32Array, { features, newCount }: Shortlist): (place: number) => number[] {
  const means = new Float32Array(FIRST_CONTEXT);
  const sampled = Math.min(SAMPLED, newCount);
  // One imagined candidate with no signal at all joins the mean, so that a lone candidate stands out from it too.
  for (let n = 0; n < sampled; n++) {
    const at = Math.floor((n * newCount) / sampled) * FEATURES;
    for (let i = 0; i < FIRST_CONTEXT; i++) means[i]! += features[at + i]! / (sampled + 1);
  }
  const slopes = new Float32Array(FIRST_CONTEXT);
  return (place) => {
    const at = place * FEATURES;
    refine(weights, features, at, hidden, 0);
    for (let i = 0; i < FIRST_CONTEXT; i++) slopes[i] = weights[LINEAR + i]!;
    for (let unit = 0; unit < HIDDEN; unit++) {
      if (!hidden[unit]) continue;
      const outer = weights[OUTER + unit]!;
      for (let i = 0; i < FIRST_CONTEXT; i++) slopes[i]! += outer * weights[INNER + unit * FEATURES + i]!;
    }
    const part = (i: number) => slopes[i]! * (features[at + i]! - means[i]!);
    return SIGNALS.map((_, s) => part(2 * s) + part(2 * s + 1));
  };
}
