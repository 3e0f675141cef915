import { TRAIL_LENGTH, type Trail } from '../state/trail.js';
import { board } from './board.js';
import { contextOf, FEATURES, lendPopularity, writeFeatures } from './features.js';
import { sumLinks, type Source } from './linked.js';
import { FIRST_TREND, SIGNALS } from './names.js';
import { sumPeers } from './peers.js';
import { leaderSlots, lookUpTrends } from './popular.js';
import type { Question } from './question.js';
import { placesOfHighest } from '../select.js';
import { Taste } from './taste.js';

/** The candidates taken on merit, besides the leaders: usually, and for the deepest page. */
const ON_MERIT = 130;
const MOST_ON_MERIT = 600;
const MOST_EXTRA = 100;
export const MOST_OWN = 40;
/** Room for all of those, and for the leaders. */
export const MOST_CANDIDATES = 1400;

export interface Shortlist {
  /** Those new to the user come first. */
  products: number[];
  newCount: number;
  /** For each of the rest, its place in the user's trail. */
  ownPlaces: number[];
  /** SIGNALS.length for each product, and FEATURES for each. Both are scratch space, good until the next question. */
  values: Float32Array;
  features: Float32Array;
  context: number[];
  sources: Source[];
  taste: Taste;
  /** Whether the signals knew of more products than these. */
  wasCut: boolean;
}

export interface Wanted {
  /** The user's own products are candidates too, if their strongest action on them is of this level or below. */
  ownLevel: number;
  /** How deep the list will go. */
  count?: number;
  allows?(product: number): boolean;
  /** Further candidates. */
  extra?: readonly number[];
}

const values = new Float32Array(MOST_CANDIDATES * SIGNALS.length);
const features = new Float32Array(MOST_CANDIDATES * FEATURES);
const worths = new Float32Array(TRAIL_LENGTH);

/** Finds a few hundred candidates, and measures each by every signal. Its work has a bound. */
export function gather(question: Question, wanted: Wanted): Shortlist {
  const { head, trail } = question;
  const extra = wanted.extra?.slice(0, MOST_EXTRA) ?? [];
  board.clear(head.products);
  for (let place = 0; place < trail.length; place++) if (trail.product(place) > 0) board.slotOf(trail.product(place));
  const firstNew = board.size;
  const invited = leaderSlots(question);
  for (const product of extra) if (product > 0) invited.push(board.slotOf(product));
  const { sources, evidence } = sumLinks(question);
  const taste = new Taste(question);
  taste.nominate();
  const context = contextOf(question, evidence, sumPeers(question));

  const slots = chooseSlots(firstNew, invited, wanted);
  const products = slots.map((slot) => board.products[slot]!);
  for (const product of extra) if (product < 0) products.push(product);
  const newCount = products.length;
  const ownPlaces = wanted.ownLevel ? likeliestOwn(trail, wanted.ownLevel) : [];
  for (const place of ownPlaces) products.push(trail.product(place));

  copySums(products);
  lookUpTrends(question, products, values);
  taste.match(products, values);
  writeFeatures(values, products.length, newCount, features);
  lendPopularity(features, slots.length, newCount);
  const wasCut = slots.length < board.size - firstNew;
  return { products, newCount, ownPlaces, values, features, context, sources, taste, wasCut };
}

/** The best by merit, and all that were invited. A slot is ruled out by making its merit negative. */
function chooseSlots(firstNew: number, invited: number[], { count = 0, allows }: Wanted): number[] {
  const { merit, size } = board;
  merit.fill(-1, 0, firstNew);
  if (allows) for (let slot = firstNew; slot < size; slot++) if (!allows(board.products[slot]!)) merit[slot] = -1;
  const slots = placesOfHighest(merit, size, Math.min(MOST_ON_MERIT, Math.max(ON_MERIT, 2 * count)), 0);
  for (const slot of slots) merit[slot] = -1;
  for (const slot of invited) {
    if (merit[slot]! >= 0) slots.push(slot);
    merit[slot] = -1;
  }
  return slots;
}

/** The places of the products that the user is likeliest to come back to, by how often and how lately they had them. */
function likeliestOwn(trail: Trail, level: number): number[] {
  for (let place = 0; place < trail.length; place++) {
    const isWanted = trail.product(place) > 0 && trail.level(place) <= level;
    worths[place] = isWanted ? trail.count(place) / Math.sqrt(1 + trail.stepsAgo(place)) : 0;
  }
  return placesOfHighest(worths, trail.length, MOST_OWN, 0);
}

function copySums(products: readonly number[]): void {
  values.fill(0, 0, products.length * SIGNALS.length);
  const slots = products.map((product) => (product > 0 && board.slots[product]) || 0);
  for (let signal = 0; signal < FIRST_TREND; signal++) {
    const sums = board.sums[signal]!;
    sums[0] = 0;
    for (let i = 0; i < slots.length; i++) values[i * SIGNALS.length + signal] = sums[slots[i]!]!;
  }
}
