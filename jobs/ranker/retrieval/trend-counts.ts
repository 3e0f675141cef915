import {
  AGAIN,
  audienceCounts,
  countsAt,
  eraOf,
  fading,
  leaderRows,
  MONTH,
  trendPageOf,
  trendPages,
} from '../state/trends.js';
import type { Query } from './query.js';
import { MOST_CANDIDATES, type Shortlist } from './shortlist.js';

/** A product's audience is taken to be the shop's, until it has about this many events from such users. */
const SMOOTHING_EVENTS = 5;
/** Less than this counts as 0. It also keeps subnormal floats, which are slow, out of the features. */
const LEAST_COUNT = 1e-4;
const MOST_COUNT = 1e9;

/** Each array has a value for each product of the shortlist. */
interface Trends {
  /** For each count up to AGAIN, as it stands now. */
  counts: Float32Array[];
  /** The lifts for the user's sex and age, multiplied. 0 if neither is known. */
  audienceLift: Float32Array;
}

const trends: Trends = {
  counts: Array.from({ length: AGAIN + 1 }, () => new Float32Array(MOST_CANDIDATES)),
  audienceLift: new Float32Array(MOST_CANDIDATES),
};

/** How many times more of a product's events come from such users than of the shop's. */
function lift(page: Float64Array, at: number, count: number, totals: Float64Array, fade: number): number {
  if (!totals[count]) return 1;
  const expected = (fade * page[at + MONTH]! * totals[count]!) / totals[MONTH]!;
  return (fade * page[at + count]! + SMOOTHING_EVENTS) / (expected + SMOOTHING_EVENTS);
}

/** The product's lift for each of the user's tags. */
export function audienceLifts({ rows, head, audience }: Query, product: number): number[] {
  const { totals } = rows.get(leaderRows, 0);
  const page = rows.get(trendPages, trendPageOf(product));
  const fade = fading(MONTH, page[0]!, head.now);
  return audienceCounts(audience).map((count) => lift(page, countsAt(product), count, totals, fade));
}

export function lookUpTrends({ query: { rows, head, audience }, products }: Shortlist): Trends {
  const { counts, audienceLift } = trends;
  const { totals } = rows.get(leaderRows, 0);
  const ownCounts = audienceCounts(audience);
  const fadesIn = (era: number) => {
    const fades = new Float64Array(AGAIN + 1);
    for (let count = 0; count <= AGAIN; count++) fades[count] = fading(count, era, head.now);
    return fades;
  };
  const era = eraOf(head.now);
  const current = fadesIn(era);
  const earlier = new Map<number, Float64Array>();
  for (const values of [...counts, audienceLift]) values.fill(0, 0, products.length);
  for (let i = 0; i < products.length; i++) {
    const product = products[i]!;
    if (product < 0) continue;
    const page = rows.get(trendPages, trendPageOf(product));
    let fades = page[0] === era ? current : earlier.get(page[0]!);
    if (!fades) earlier.set(page[0]!, (fades = fadesIn(page[0]!)));
    const at = countsAt(product);
    for (let count = 0; count <= AGAIN; count++) {
      const value = page[at + count]! * fades[count]!;
      if (value > LEAST_COUNT) counts[count]![i] = Math.min(value, MOST_COUNT);
    }
    if (!ownCounts.length) continue;
    let lifts = 1;
    for (const count of ownCounts) lifts *= lift(page, at, count, totals, fades[MONTH]!);
    audienceLift[i] = lifts;
  }
  return trends;
}
