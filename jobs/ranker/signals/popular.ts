import {
  AGAIN,
  AUDIENCE,
  AUDIENCES,
  countsAt,
  fading,
  leaderRows,
  MONTH,
  OPENING,
  trendPageOf,
  trendPages,
} from '../state/trends.js';
import { board } from './board.js';
import { signal, SIGNALS } from './names.js';
import type { Question } from './question.js';

const FIRST = signal('trend-30m');
const SIGNAL_AUDIENCE = signal('audience');
/** A product's audience is taken to be the shop's, until it has about this many events of its own. */
const AUDIENCE_DOUBT = 10;

const countsOf = (audience: readonly string[]) => audience.map((tag) => AUDIENCE + AUDIENCES.indexOf(tag));

/** The board's slots of the leaders: the shop's, and those of the user's sex and age. */
export function leaderSlots({ rows, audience }: Question): number[] {
  const leaders = rows.get(leaderRows, 0);
  const slots: number[] = [];
  for (const count of [...Array(OPENING + 1).keys(), ...countsOf(audience)]) {
    const products = leaders.of(count);
    for (let i = 0; i < products.length; i++) if (products[i]) slots.push(board.slotOf(products[i]!));
  }
  return slots;
}

/** For each of the user's tags: how many times more of a product's events come from such users than of the shop's. */
export function audienceLifts({ rows, head, audience }: Question): (product: number) => number[] {
  const { totals } = rows.get(leaderRows, 0);
  const counts = countsOf(audience);
  return (product) => {
    const page = rows.get(trendPages, trendPageOf(product));
    const fade = fading(MONTH, page[0]!, head.now);
    return counts.map((count) => lift(page, countsAt(product), count, totals, fade));
  };
}

function lift(page: Float64Array, at: number, count: number, totals: Float64Array, fade: number): number {
  if (!totals[count]) return 1;
  const expected = (fade * page[at + MONTH]! * totals[count]!) / totals[MONTH]!;
  return (fade * page[at + count]! + AUDIENCE_DOUBT / 2) / (expected + AUDIENCE_DOUBT / 2);
}

/** Writes each candidate's counts as they stand now, and how well it goes down with the user's sex and age. */
export function lookUpTrends(
  { rows, head, audience }: Question,
  products: readonly number[],
  values: Float32Array,
): void {
  const { totals } = rows.get(leaderRows, 0);
  const counts = countsOf(audience);
  const fadesByEra = new Map<number, number[]>();
  let era = NaN;
  let fades: number[] = [];
  for (let i = 0, row = 0; i < products.length; i++, row += SIGNALS.length) {
    const product = products[i]!;
    if (product < 0) continue;
    const page = rows.get(trendPages, trendPageOf(product));
    if (page[0] !== era) {
      era = page[0]!;
      fades = fadesByEra.get(era) ?? Array.from({ length: AGAIN + 1 }, (_, count) => fading(count, era, head.now));
      fadesByEra.set(era, fades);
    }
    const at = countsAt(product);
    for (let count = 0; count <= AGAIN; count++) values[row + FIRST + count] = page[at + count]! * fades[count]!;
    if (!counts.length) continue;
    let lifts = 1;
    for (const count of counts) lifts *= lift(page, at, count, totals, fades[MONTH]!);
    values[row + SIGNAL_AUDIENCE] = lifts;
  }
}
