import {
  AGAIN,
  AUDIENCE,
  AUDIENCES,
  countsAt,
  eraOf,
  fading,
  leaderRows,
  MONTH,
  OPENING,
  trendPageOf,
  trendPages,
} from '../state/trends.js';
import { board } from './board.js';
import { FIRST_TREND, SIGNAL, SIGNALS } from './names.js';
import type { Question } from './question.js';

/** A product's audience is taken to be the shop's, until it has about this many events from such users. */
const AUDIENCE_DOUBT = 5;
/** Less than this is nothing. It also keeps subnormal floats, which are slow, out of the features. */
const LEAST_COUNT = 1e-4;

const countsOf = (audience: readonly string[]) => audience.map((tag) => AUDIENCE + AUDIENCES.indexOf(tag));

/** The board's slots of the leaders: the shop's, and those of the user's sex and age. Some come more than once. */
export function leaderSlots({ rows, audience }: Question): number[] {
  const leaders = rows.get(leaderRows, 0);
  const slots: number[] = [];
  for (const count of [...Array(OPENING + 1).keys(), ...countsOf(audience)]) {
    const products = leaders.of(count);
    for (let i = 0; i < products.length; i++) if (products[i]) slots.push(board.slotOf(products[i]!));
  }
  return slots;
}

/** How many times more of a product's events come from such users than of the shop's. */
function lift(page: Float64Array, at: number, count: number, totals: Float64Array, fade: number): number {
  if (!totals[count]) return 1;
  const expected = (fade * page[at + MONTH]! * totals[count]!) / totals[MONTH]!;
  return (fade * page[at + count]! + AUDIENCE_DOUBT) / (expected + AUDIENCE_DOUBT);
}

/** The product's lift for each of the user's tags. */
export function audienceLifts({ rows, head, audience }: Question, product: number): number[] {
  const { totals } = rows.get(leaderRows, 0);
  const page = rows.get(trendPages, trendPageOf(product));
  const fade = fading(MONTH, page[0]!, head.now);
  return countsOf(audience).map((count) => lift(page, countsAt(product), count, totals, fade));
}

/** Writes each candidate's counts as they stand now, and how well it goes down with the user's sex and age. */
export function lookUpTrends(question: Question, products: readonly number[], values: Float32Array): void {
  const { rows, head, audience } = question;
  const { totals } = rows.get(leaderRows, 0);
  const counts = countsOf(audience);
  const fadesIn = (era: number) => {
    const fades = new Float64Array(AGAIN + 1);
    for (let count = 0; count <= AGAIN; count++) fades[count] = fading(count, era, head.now);
    return fades;
  };
  const era = eraOf(head.now);
  const current = fadesIn(era);
  const earlier = new Map<number, Float64Array>();
  for (let i = 0, row = 0; i < products.length; i++, row += SIGNALS.length) {
    const product = products[i]!;
    if (product < 0) continue;
    const page = rows.get(trendPages, trendPageOf(product));
    let fades = page[0] === era ? current : earlier.get(page[0]!);
    if (!fades) earlier.set(page[0]!, (fades = fadesIn(page[0]!)));
    const at = countsAt(product);
    for (let count = 0; count <= AGAIN; count++) {
      const value = page[at + count]! * fades[count]!;
      if (value > LEAST_COUNT) values[row + FIRST_TREND + count] = Math.min(value, 1e9);
    }
    if (!counts.length) continue;
    let lifts = 1;
    for (const count of counts) lifts *= lift(page, at, count, totals, fades[MONTH]!);
    values[row + SIGNAL.audience] = lifts;
  }
}
