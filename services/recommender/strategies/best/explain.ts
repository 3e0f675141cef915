import { contributions } from '../../../../jobs/ranker/learning/contributions.js';
import type { Shortlist } from '../../../../jobs/ranker/signals/gather.js';
import { givenBy } from '../../../../jobs/ranker/signals/linked.js';
import { SIGNAL, SIGNALS, type SignalName } from '../../../../jobs/ranker/signals/names.js';
import { audienceLifts } from '../../../../jobs/ranker/signals/popular.js';
import { FIRST_WORD, storedTraits, TRAITS, traitOf } from '../../../../jobs/ranker/state/traits.js';
import { productTags, splitTag } from '../../../../schema/tags.js';
import type { Cause } from '../../strategy.js';
import type { Situation } from './situation.js';

/** Below this, a fading count is what is left of events long past, and is no trend. */
const LIVE_TREND = 0.25;

interface Case {
  situation: Situation;
  shortlist: Shortlist;
  product: number;
  signal: number;
  valueOf(signal: number): number;
}

/** Finds what lies behind a signal. Undefined when there is nothing true to say, and the next signal is asked. */
type Witness = (found: Case) => Cause | undefined;

/** The user's product whose links gave the most. */
const linked =
  (kind: Cause['kind']): Witness =>
  ({ situation, shortlist, product, signal }) => {
    let [most, behind] = [0, 0];
    for (const source of shortlist.sources) {
      const given = source.signal === signal ? givenBy(source, product) : 0;
      if (given > most) [most, behind] = [given, source.product];
    }
    return behind ? { kind, productId: situation.idOf(behind) } : undefined;
  };

const near: Witness = (found) =>
  linked(found.valueOf(SIGNAL['best-selling']) ? 'shared-shoppers' : 'viewed-together')(found);
const trending: Witness = ({ signal, valueOf }) => (valueOf(signal) >= LIVE_TREND ? { kind: 'trending' } : undefined);
const popular: Witness = () => ({ kind: 'popular' });

const audience: Witness = ({ situation, product }) => {
  const lifts = audienceLifts(situation, product);
  const highest = Math.max(...lifts);
  return highest > 1 ? { kind: 'demographic', ...splitTag(situation.audience[lifts.indexOf(highest)]!) } : undefined;
};

/** The attribute value that counted most, checked against the catalogue since traits are only hashes. */
const attribute =
  (inLastStep: boolean): Witness =>
  ({ situation, shortlist: { taste }, product }) => {
    const { ask } = situation;
    const tagsOf = (number: number) => {
      const known = ask.products.get(situation.idOf(number));
      return known ? productTags(known) : [];
    };
    const weightOf = (tag: string) => taste.weightOf(traitOf(tag), inLastStep);
    const [tag] = tagsOf(product).sort((a, b) => weightOf(b) - weightOf(a));
    if (!tag || !weightOf(tag)) return undefined;
    const behind = latestWith(situation, traitOf(tag));
    if (!behind || !tagsOf(behind).includes(tag)) return undefined;
    return { kind: inLastStep ? 'alike' : 'attribute', productId: situation.idOf(behind), ...splitTag(tag) };
  };

const name =
  (inLastStep: boolean): Witness =>
  ({ situation, shortlist: { taste }, product }) => {
    const words = [...traitsFor(situation, product).subarray(FIRST_WORD, TRAITS)].filter(Boolean);
    const [word] = words.sort((a, b) => taste.weightOf(b, inLastStep) - taste.weightOf(a, inLastStep));
    const behind = word && latestWith(situation, word);
    return behind ? { kind: 'alike', productId: situation.idOf(behind) } : undefined;
  };

function traitsFor({ described, rows }: Situation, product: number): Uint16Array {
  return described.get(product) ?? (product < 0 ? new Uint16Array(TRAITS) : storedTraits(rows, product));
}

function latestWith(situation: Situation, trait: number): number | undefined {
  const { trail } = situation;
  for (let place = 0; place < trail.length; place++) {
    if (traitsFor(situation, trail.product(place)).includes(trait, 1)) return trail.product(place);
  }
  return undefined;
}

const WITNESSES: Record<SignalName, Witness> = {
  next: linked('follows'),
  'next-lately': linked('follows'),
  'next-after-two': linked('follows'),
  'after-last': near,
  'before-last': near,
  'after-previous': near,
  'near-recent': near,
  'near-history': near,
  'bought-with': linked('bought-together'),
  'similar-users': () => ({ kind: 'similar-users' }),
  'similar-users-lately': () => ({ kind: 'similar-users' }),
  'similar-visits': () => ({ kind: 'similar-visits' }),
  'trend-30m': trending,
  'trend-4h': trending,
  'trend-1d': trending,
  'trend-7d': trending,
  'trend-45d': popular,
  'all-time': popular,
  'opens-visits': popular,
  'best-selling': popular,
  'returned-to': popular,
  audience,
  'attributes-last': attribute(true),
  'attributes-history': attribute(false),
  'name-last': name(true),
  'name-history': name(false),
  price: () => undefined,
};

/** Why each product of the shortlist is there: the signal that added most to its score, and what lies behind it. */
export function explainer(situation: Situation, shortlist: Shortlist, weights: Float32Array): (place: number) => Cause {
  const { products, newCount, ownPlaces, values } = shortlist;
  const partsOf = contributions(weights, shortlist);
  return (place) => {
    if (place >= newCount) {
      return { kind: situation.trail.level(ownPlaces[place - newCount]!) === 2 ? 'interest' : 'again', signal: 'own' };
    }
    const product = products[place]!;
    const valueOf = (signal: number) => values[place * SIGNALS.length + signal]!;
    const parts = partsOf(place).map((part, signal) => (valueOf(signal) > 0 ? part : -Infinity));
    for (let most = Math.max(...parts); most > -Infinity; most = Math.max(...parts)) {
      const signal = parts.indexOf(most);
      const { name } = SIGNALS[signal]!;
      const cause = WITNESSES[name]({ situation, shortlist, product, signal, valueOf });
      if (cause) return Object.assign(cause, { signal: name });
      parts[signal] = -Infinity;
    }
    return { kind: 'catalogue' };
  };
}
