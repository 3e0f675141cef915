import { byName } from './released-names.js';
import { placesOfHighest } from './select.js';
import { SIGNALS } from './signals/index.js';
import { redirectIn } from './state/redirects.js';
import { audienceCounts, leaderRows, OPENING } from './state/trends.js';
import { SEQUENCE_LENGTH, type UserSequence } from './state/user-sequence.js';
import { accumulator } from './retrieval/accumulator.js';
import type { Query } from './retrieval/query.js';
import { MOST_OWN, Shortlist } from './retrieval/shortlist.js';

/** The candidates taken by retrieval score, besides the leaders: usually, and for the deepest page. */
const RETRIEVED = 130;
const MOST_RETRIEVED = 600;
const MOST_EXTRA = 100;

/** Ties in the retrieval score go to the product that was found first, so the order is fixed by the signals' names. */
const RETRIEVERS = new Set(SIGNALS.toSorted(byName).flatMap(({ retrieve }) => retrieve ?? []));

export interface Wanted {
  /** The user's own products are candidates too, if their strongest action on them is of this level or below. */
  ownLevel: number;
  /** How deep the list will go. */
  count?: number;
  allows?(product: number): boolean;
  /** Further candidates. */
  extra?: readonly number[];
}

const ownScores = new Float32Array(SEQUENCE_LENGTH);

/** Finds a few hundred candidates, with bounded work. The user's own products take the accumulator's first slots. */
export function gather(query: Query, wanted: Wanted): Shortlist {
  const { head, sequence } = query;
  const shortlist = new Shortlist(query);
  const extra = wanted.extra?.slice(0, MOST_EXTRA) ?? [];
  accumulator.clear(head.products, redirectIn(query.rows, head));
  for (let place = 0; place < sequence.length; place++) {
    if (sequence.product(place) > 0) accumulator.slotOf(sequence.product(place));
  }
  const firstNew = accumulator.size;
  const included = leaderSlots(query);
  for (const product of extra) if (product > 0) included.push(accumulator.slotOf(product));
  for (const retrieve of RETRIEVERS) shortlist.once(retrieve);

  const products = chooseSlots(firstNew, included, wanted).map((slot) => accumulator.products[slot]!);
  shortlist.products = products;
  shortlist.knownCount = products.length;
  shortlist.wasCut = products.length < accumulator.size - firstNew;
  for (const product of extra) if (product < 0) products.push(product);
  shortlist.newCount = products.length;
  if (wanted.ownLevel) shortlist.ownPlaces = likeliestOwn(sequence, wanted.ownLevel);
  for (const place of shortlist.ownPlaces) products.push(sequence.product(place));
  return shortlist;
}

/** The slots of the most popular products: the shop's, and those of the user's sex and age. Some come more than once. */
function leaderSlots({ rows, audience }: Query): number[] {
  const leaders = rows.get(leaderRows, 0);
  const slots: number[] = [];
  for (const count of [...Array(OPENING + 1).keys(), ...audienceCounts(audience)]) {
    const products = leaders.of(count);
    for (let i = 0; i < products.length; i++) if (products[i]) slots.push(accumulator.slotOf(products[i]!));
  }
  return slots;
}

/** The best by retrieval score, then all of `included`. A slot is ruled out by making its score negative. */
function chooseSlots(firstNew: number, included: number[], { count = 0, allows }: Wanted): number[] {
  const { products, scores, size } = accumulator;
  scores.fill(-1, 0, firstNew);
  if (allows) for (let slot = firstNew; slot < size; slot++) if (!allows(products[slot]!)) scores[slot] = -1;
  const slots = placesOfHighest(scores, size, Math.min(MOST_RETRIEVED, Math.max(RETRIEVED, 2 * count)), 0);
  for (const slot of slots) scores[slot] = -1;
  for (const slot of included) {
    if (scores[slot]! >= 0) slots.push(slot);
    scores[slot] = -1;
  }
  return slots;
}

/** The places of the products that the user is likeliest to come back to, by frequency and recency. */
function likeliestOwn(sequence: UserSequence, level: number): number[] {
  for (let place = 0; place < sequence.length; place++) {
    const isWanted = sequence.product(place) > 0 && sequence.level(place) <= level;
    ownScores[place] = isWanted ? sequence.count(place) / Math.sqrt(1 + sequence.stepsAgo(place)) : 0;
  }
  return placesOfHighest(ownScores, sequence.length, MOST_OWN, 0);
}
