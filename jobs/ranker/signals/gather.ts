import { minuteOf } from '../state/trail.js';
import { board } from './board.js';
import { sumLinks, type Source } from './linked.js';
import { FIRST_LOOKED_UP, signal, SIGNALS } from './names.js';
import { sumPeers } from './peers.js';
import { leaderSlots, lookUpTrends } from './popular.js';
import { lastStepSize, type Question } from './question.js';
import { placesOfHighest } from './select.js';
import { Taste } from './taste.js';

const SHORTLIST = 150;
export const MOST_OWN = 60;
export const MOST_CANDIDATES = 1400;

/** A candidate's features: each signal as a logarithm and as the root of its share of the largest, then the context. */
export const FIRST_CONTEXT = 2 * SIGNALS.length;
export const FEATURES = FIRST_CONTEXT + 6;

export interface Shortlist {
  /** Those new to the user come first. */
  products: number[];
  newCount: number;
  /** For each of the rest, its place in the user's trail. */
  ownPlaces: number[];
  /** SIGNALS.length for each product, and FEATURES for each. Both are scratch space, good until the next question. */
  values: Float32Array;
  features: Float32Array;
  sources: Source[];
  taste: Taste;
  /** Whether the signals knew of more products than these. */
  wasCut: boolean;
}

export interface Wanted {
  /** Whether the user's own products are candidates too. */
  own: boolean;
  /** At least this many new ones, if the signals know of so many. */
  count?: number;
  allows?(product: number): boolean;
  /** Further candidates. */
  extra?: readonly number[];
}

const values = new Float32Array(MOST_CANDIDATES * SIGNALS.length);
const features = new Float32Array(MOST_CANDIDATES * FEATURES);
const worths = new Float32Array(1024);
const SCALES = Float32Array.from(SIGNALS, ({ scale }) => scale);

/** Finds a few hundred candidates, and measures each by every signal. Its work has a bound. */
export function gather(question: Question, { own, count = 0, allows, extra = [] }: Wanted): Shortlist {
  const { head, trail } = question;
  board.clear(head.products);
  for (let place = 0; place < trail.length; place++) if (trail.product(place) > 0) board.slotOf(trail.product(place));
  const firstNew = board.size;
  const leaders = leaderSlots(question);
  for (const product of extra) if (product > 0) leaders.push(board.slotOf(product));
  const { sources, evidence } = sumLinks(question);
  const taste = new Taste(question);
  taste.nominate();
  const likeness = sumPeers(question);

  const { merit } = board;
  const ownPlaces = own ? likeliestOwn(question) : [];
  merit.fill(-1, 0, firstNew);
  if (allows) for (let slot = firstNew; slot < board.size; slot++) if (!allows(board.products[slot]!)) merit[slot] = -1;
  const slots = placesOfHighest(merit, board.size, Math.min(600, SHORTLIST + count), 0);
  for (const slot of slots) merit[slot] = -1;
  for (const slot of leaders) {
    if (merit[slot]! >= 0) slots.push(slot);
    merit[slot] = -1;
  }
  const products = slots.map((slot) => board.products[slot]!);
  for (const product of extra) if (product < 0) products.push(product);
  const newCount = products.length;
  for (const place of ownPlaces) products.push(trail.product(place));

  values.fill(0, 0, products.length * SIGNALS.length);
  for (let i = 0; i < products.length; i++) {
    const slot = products[i]! > 0 && board.slots[products[i]!];
    if (slot) for (let s = 0; s < FIRST_LOOKED_UP; s++) values[i * SIGNALS.length + s] = board.sums[s]![slot]!;
  }
  lookUpTrends(question, products, values);
  taste.match(products, values);
  const idleMinutes = trail.length ? Math.max(0, minuteOf(head.now) - trail.minute(0)) : 0;
  const context = [
    Math.log1p(trail.length) / 3 - 1,
    Math.log1p(lastStepSize(trail, 100)) / 2 - 0.5,
    Math.log1p(idleMinutes) / 6 - 0.5,
    Math.log1p(evidence) / 4 - 1,
    Math.log1p(likeness) - 1,
    trail.length ? (trail.lastLevel(0) - 2) / 2 : 0,
  ];
  writeFeatures(products.length, newCount, context);
  lendPopularity(slots.length, newCount);
  return {
    products,
    newCount,
    ownPlaces,
    values,
    features,
    sources,
    taste,
    wasCut: slots.length < board.size - firstNew,
  };
}

/** The places of the products that the user is likeliest to come back to, by how often and how lately they had them. */
function likeliestOwn({ trail }: Question): number[] {
  const length = Math.min(trail.length, worths.length);
  for (let place = 0; place < length; place++) {
    worths[place] = trail.product(place) < 0 ? 0 : trail.count(place) / Math.sqrt(1 + trail.stepsAgo(place));
  }
  return placesOfHighest(worths, length, MOST_OWN, 0);
}

const float = new Float32Array(1);
const bits = new Int32Array(float.buffer);
const LOGS = Float32Array.from({ length: 1 << 13 }, (_, i) => Math.log(2 ** (i >> 8) * (1 + (i & 255) / 256)));

/** ln(1 + x) to within 0.004, from the exponent and the first bits of a float. */
function roughLog1p(x: number): number {
  float[0] = 1 + x;
  return LOGS[((bits[0]! >> 15) - (127 << 8)) & 8191]!;
}

const LS = 0.4;
function writeFeatures(count: number, newCount: number, context: number[]): void {
  const width = SIGNALS.length;
  features.fill(0, 0, count * FEATURES);
  for (let s = 0; s < width; s++) {
    const scale = SCALES[s]!;
    if (!scale) continue;
    let largest = 0;
    for (let i = 0; i < newCount; i++) if (values[i * width + s]! > largest) largest = values[i * width + s]!;
    const perLargest = 1 / (largest + 0.1 / scale);
    // Measured from the largest, a logarithm does not drift as the shop's traffic grows.
    const origin = s >= FIRST_LOOKED_UP && s < FIRST_LOOKED_UP + 9 ? roughLog1p(largest / 4) : 0;
    for (let i = 0; i < count; i++) {
      const value = values[i * width + s]!;
      features[i * FEATURES + 2 * s] = LS * (roughLog1p(scale * value) - origin);
      features[i * FEATURES + 2 * s + 1] = Math.sqrt(Math.min(2, value * perLargest));
    }
  }
  for (let i = 0; i < count; i++)
    for (let c = 0; c < context.length; c++) features[i * FEATURES + FIRST_CONTEXT + c] = context[c]!;
}

/** Having no events yet says nothing against a product, so it is taken to be as popular as the average candidate. */
function lendPopularity(known: number, newCount: number): void {
  if (!known || known === newCount) return;
  for (let feature = 2 * FIRST_LOOKED_UP; feature < 2 * signal('audience'); feature++) {
    let sum = 0;
    for (let i = 0; i < known; i++) sum += features[i * FEATURES + feature]!;
    for (let i = known; i < newCount; i++) features[i * FEATURES + feature] = sum / known;
  }
}
