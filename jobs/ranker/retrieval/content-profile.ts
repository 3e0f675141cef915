import { LEVEL_WEIGHTS } from '../state/user-sequence.js';
import {
  FIRST_TAG,
  FIRST_WORD,
  PRICE,
  PRICE_STEPS_PER_DOUBLING,
  logLift,
  postingLists,
  featureTransitions,
  featurePageOf,
  featurePages,
  ITEM_FEATURES,
  featuresAt,
} from '../state/item-features.js';
import { accumulator } from './accumulator.js';
import { lastStepSize, type Query } from './query.js';
import { MOST_CANDIDATES, type Shortlist } from './shortlist.js';

const PROFILED = 100;
const PROFILED_IN_LAST_STEP = 30;
/** A product this many steps back counts half. */
const HALF_STEPS = 10;
const POSTING_LISTS = 3;
const POSTING_SCORE = 0.001;

/** The part of the user's sequence that is matched. */
export type Span = 'lastStep' | 'history';

/** By feature: its log lift × its share of the last step, then its log lift × the root of its share of the history, over 3. */
const weights = new Float32Array(2 << 16);
let held: number[] = [];

/** What the user's products have in common, to be matched against each candidate's features. */
class ContentProfile {
  /** The features that are attribute values. */
  readonly tags: number[] = [];
  /** The weighted mean price, in steps. 0 if none is known. */
  readonly price: number = 0;

  constructor(query: Query) {
    const { rows, sequence, itemFeatures } = query;
    for (const feature of held) weights[2 * feature] = weights[2 * feature + 1] = 0;
    held = [];
    const step = lastStepSize(sequence, PROFILED_IN_LAST_STEP);
    let [total, priced] = [0, 0];
    for (let place = 0; place < Math.min(PROFILED, sequence.length); place++) {
      const product = sequence.product(place);
      const given = itemFeatures?.get(product);
      if (!given && product < 0) continue;
      const features = given ?? rows.get(featurePages, featurePageOf(product));
      const start = given ? 0 : featuresAt(product);
      const weight = LEVEL_WEIGHTS[sequence.level(place)]! / (1 + sequence.stepsAgo(place) / HALF_STEPS);
      total += weight;
      if (features[start + PRICE]) {
        this.price += weight * features[start + PRICE]!;
        priced += weight;
      }
      for (let i = FIRST_TAG; i < ITEM_FEATURES; i++) {
        const feature = features[start + i]!;
        if (!feature) continue;
        if (!weights[2 * feature + 1]) {
          held.push(feature);
          if (i < FIRST_WORD) this.tags.push(feature);
        }
        if (place < step) weights[2 * feature]! += 1 / step;
        weights[2 * feature + 1]! += weight;
      }
    }
    if (priced) this.price /= priced;
    const transitions = rows.get(featureTransitions, 0);
    for (const feature of held) {
      const strength = logLift(transitions, feature);
      weights[2 * feature]! *= strength;
      weights[2 * feature + 1] = (strength * Math.sqrt(weights[2 * feature + 1]! / total)) / 3;
    }
  }

  weightOf(feature: number, span: Span): number {
    return weights[2 * feature + (span === 'lastStep' ? 0 : 1)]!;
  }
}

export const buildProfile = ({ query }: Shortlist): ContentProfile => new ContentProfile(query);

/** Puts forward products that have the attribute values that count most. */
export function retrieveByAttributes(shortlist: Shortlist): void {
  const { tags } = shortlist.once(buildProfile);
  const weightOf = (feature: number) => weights[2 * feature]! + weights[2 * feature + 1]!;
  for (const feature of tags.sort((a, b) => weightOf(b) - weightOf(a)).slice(0, POSTING_LISTS)) {
    for (const product of shortlist.query.rows.get(postingLists, feature)) {
      accumulator.scores[accumulator.slotOf(product)]! += POSTING_SCORE * weightOf(feature);
    }
  }
}

const column = () => new Float32Array(MOST_CANDIDATES);
const bySpan = (): Record<Span, Float32Array> => ({ lastStep: column(), history: column() });
const matches = { attributes: bySpan(), words: bySpan(), price: column() };

/** For each product of the shortlist: the profile's weights of its attribute values and of its words, and how near its price is. */
export function matchContent(shortlist: Shortlist): typeof matches {
  const { query, products } = shortlist;
  const usualPrice = shortlist.once(buildProfile).price;
  const { attributes, words } = matches;
  for (const values of [attributes.lastStep, attributes.history, words.lastStep, words.history, matches.price]) {
    values.fill(0, 0, products.length);
  }
  if (!held.length && !usualPrice) return matches;
  for (let i = 0; i < products.length; i++) {
    const product = products[i]!;
    const features =
      product < 0 ? query.itemFeatures!.get(product)! : query.rows.get(featurePages, featurePageOf(product));
    const start = product < 0 ? 0 : featuresAt(product);
    sumWeights(features, start + FIRST_TAG, start + FIRST_WORD, attributes, i);
    sumWeights(features, start + FIRST_WORD, start + ITEM_FEATURES, words, i);
    const price = features[start + PRICE]!;
    if (price && usualPrice) matches.price[i] = 1 / (1 + Math.abs(price - usualPrice) / PRICE_STEPS_PER_DOUBLING);
  }
  return matches;
}

function sumWeights(
  features: Uint16Array,
  start: number,
  end: number,
  to: Record<Span, Float32Array>,
  place: number,
): void {
  let lastStep = 0;
  let history = 0;
  for (let i = start; i < end && features[i]; i++) {
    lastStep += weights[2 * features[i]!]!;
    history += weights[2 * features[i]! + 1]!;
  }
  to.lastStep[place] = lastStep;
  to.history[place] = history;
}
