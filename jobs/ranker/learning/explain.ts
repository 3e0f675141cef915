import { SIGNALS } from '../signals/index.js';
import type { Explanation, ProductLookup } from '../signals/signal.js';
import { contributions } from './contributions.js';
import type { Measured } from './features.js';

/** Why each product of the shortlist is there: the signal that added most to its score, of those that give a reason. */
export function explainer(
  weights: Float32Array,
  measured: Measured,
  catalogue: ProductLookup,
): (place: number) => Explanation & { signal?: string } {
  const { shortlist, values } = measured;
  const { query, products, newCount, ownPlaces } = shortlist;
  const partsOf = contributions(weights, measured);
  return (place) => {
    if (place >= newCount) {
      return { kind: query.sequence.level(ownPlaces[place - newCount]!) === 2 ? 'interest' : 'again', signal: 'own' };
    }
    const product = products[place]!;
    const parts = partsOf(place);
    for (let most = Math.max(...parts); most > -Infinity; most = Math.max(...parts)) {
      const i = parts.indexOf(most);
      const signal = SIGNALS[i]!;
      const explanation = signal.explain?.({ shortlist, place, product, value: values[i]![place]!, catalogue });
      if (explanation) return Object.assign({ signal: signal.name }, explanation);
      parts[i] = -Infinity;
    }
    return { kind: 'catalogue' };
  };
}
