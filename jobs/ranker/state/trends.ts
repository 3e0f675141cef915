import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../../schema/time.js';
import type { Rows } from '../../rows/rows.js';
import { defineTable } from '../../rows/table.js';
import { SLOW_ROW } from './numbering.js';
import { arrayTable, bytesOf } from './packing.js';

// A count that fades is kept as the sum of 2^((event time - start of the era) / half-life). It only grows, so an event
// costs one addition, order of arrival does not matter, and leaders can be kept exactly. An era is short enough for that
// power to fit a double.
const ERA_MS = 12 * DAY_MS;

export const AUDIENCES = [
  'sex=male',
  'sex=female',
  'sex=other',
  ...[0, 10, 20, 30, 40, 50, 60].map((n) => `age=${n}s`),
];

/** What is counted for each product. `OPENING`: as a user's first step of a visit. `AGAIN`: by a user who had it. */
export const [MINUTES, HOURS, DAY, WEEK, MONTH, EVER, OPENING, BOUGHT, AGAIN, AUDIENCE] = [
  0, 1, 2, 3, 4, 5, 6, 7, 8, 9,
];
export const COUNTS = AUDIENCE + AUDIENCES.length;

/** The counts of the users who have these tags. */
export const audienceCounts = (tags: readonly string[]): number[] =>
  tags.map((tag) => AUDIENCE + AUDIENCES.indexOf(tag));

const MONTH_MS = 45 * DAY_MS;
const PACES_MS = [30 * MINUTE_MS, 4 * HOUR_MS, DAY_MS, 7 * DAY_MS, MONTH_MS, Infinity];
/** For each count, which of the first six has its half-life. */
const PACE_OF = [MINUTES, HOURS, DAY, WEEK, MONTH, EVER, WEEK, WEEK, MONTH, ...AUDIENCES.map(() => MONTH)];
const HALF_LIVES_MS = PACE_OF.map((pace) => PACES_MS[pace]!);

/** How many leaders are kept for each count. */
const LEADERS = [30, 30, 80, 120, 60, 30, 30, 0, 0, ...AUDIENCES.map(() => 30)];

export const PAGE_PRODUCTS = 12;

/** A page of products → its era, then each product's counts. */
export const trendPages = arrayTable('r_trends', () => new Float64Array(1 + PAGE_PRODUCTS * COUNTS), SLOW_ROW);
export const trendPageOf = (product: number): number => Math.floor(product / PAGE_PRODUCTS);
export const countsAt = (product: number): number => 1 + (product % PAGE_PRODUCTS) * COUNTS;

export const eraOf = (time: number): number => Math.floor(time / ERA_MS);

/** What turns a stored count of this era into its worth at `time`. */
export const fading = (count: number, era: number, time: number): number =>
  2 ** Math.min(1000, (era * ERA_MS - time) / HALF_LIVES_MS[count]!);

const STARTS = LEADERS.map((_, count) => LEADERS.slice(0, count).reduce((sum, size) => sum + size, 0));
const PLACES = STARTS.at(-1)! + LEADERS.at(-1)!;

/** By product and count: where among the leaders it was last found. A hint is checked before use, so it changes no result. */
const HINTED_PRODUCTS = 1024;
const placeHints = new Uint8Array(HINTED_PRODUCTS * COUNTS);

/** The shop's totals, and the leading products by each count. */
export class Leaders {
  readonly all = new Float64Array(1 + 2 * COUNTS + 1.5 * PLACES);
  readonly totals = this.all.subarray(1, 1 + COUNTS);
  readonly #floors = this.all.subarray(1 + COUNTS, 1 + 2 * COUNTS);
  readonly #scores = this.all.subarray(1 + 2 * COUNTS, 1 + 2 * COUNTS + PLACES);
  readonly #products = new Int32Array(this.all.buffer, 8 * (1 + 2 * COUNTS + PLACES), PLACES);

  get era(): number {
    return this.all[0]!;
  }

  /** In no order. A free place holds 0. */
  of(count: number): Int32Array {
    return this.#products.subarray(STARTS[count], STARTS[count]! + LEADERS[count]!);
  }

  offer(count: number, product: number, score: number): void {
    if (score <= this.#floors[count]! || !LEADERS[count]) return;
    const scores = this.#scores;
    const products = this.#products;
    const start = STARTS[count]!;
    const end = start + LEADERS[count]!;
    const hint = (product % HINTED_PRODUCTS) * COUNTS + count;
    if (products[start + placeHints[hint]!] === product) return void (scores[start + placeHints[hint]!] = score);
    for (let at = start; at < end; at++) {
      if (products[at] !== product) continue;
      placeHints[hint] = at - start;
      scores[at] = score;
      return;
    }
    let weakest = start;
    for (let at = start; at < end; at++) if (scores[at]! < scores[weakest]!) weakest = at;
    // The floor may lag behind the weakest leader, and is never above it.
    if (score <= (this.#floors[count] = scores[weakest]!)) return;
    products[weakest] = product;
    scores[weakest] = score;
  }

  drop(product: number): void {
    for (let at = 0; at < PLACES; at++) if (this.#products[at] === product) this.#products[at] = this.#scores[at] = 0;
    this.#floors.fill(0);
  }

  moveTo(era: number): void {
    for (let count = 0; count < COUNTS; count++) {
      const factor = fading(count, this.era, era * ERA_MS);
      this.totals[count]! *= factor;
      this.#floors[count]! *= factor;
      for (let i = 0; i < LEADERS[count]!; i++) this.#scores[STARTS[count]! + i]! *= factor;
    }
    this.all[0] = era;
  }
}

/** The one row `0`. */
export const leaderRows = defineTable<Leaders>({
  name: 'r_leaders',
  empty: () => new Leaders(),
  encode: ({ all }) => bytesOf(all),
  decode(bytes) {
    const row = new Leaders();
    bytesOf(row.all).set(bytes);
    return row;
  },
  ...SLOW_ROW,
});

/** Adds to the counts of one product at a time. It lives for one batch. */
export class TrendCounter {
  readonly #rows: Rows;
  readonly #leaders: Leaders;
  readonly #growth = new Float64Array(PACES_MS.length);
  #time = NaN;
  #product = 0;
  #page: Float64Array = this.#growth;

  constructor(rows: Rows) {
    this.#rows = rows;
    this.#leaders = rows.edit(leaderRows, 0);
  }

  /** Names the product and the event time for the calls of `add` that follow. */
  turnTo(product: number, time: number): void {
    const leaders = this.#leaders;
    if (eraOf(time) > leaders.era) leaders.moveTo(eraOf(time));
    const { era } = leaders;
    // Whole minutes are fine enough for the shortest half-life, and let neighbouring events share the powers.
    const minute = time - (time % MINUTE_MS);
    if (minute !== this.#time) {
      for (let pace = 0; pace < PACES_MS.length; pace++) this.#growth[pace] = 1 / fading(pace, era, minute);
      this.#time = minute;
    }
    const page = (this.#page = this.#rows.edit(trendPages, trendPageOf(product)));
    this.#product = product;
    if (page[0] === era) return;
    for (let count = 0; count < COUNTS; count++) {
      const factor = fading(count, page[0]!, era * ERA_MS);
      for (let at = 1 + count; at < page.length; at += COUNTS) page[at]! *= factor;
    }
    page[0] = era;
  }

  /** About how much the whole shop counts in a day, as of the event that was named. */
  get perDay(): number {
    return (Math.LN2 * this.#leaders.totals[DAY]!) / this.#growth[DAY]!;
  }

  /** Lowers each of the product's counts, but not below 0. Its next event may make it a leader again. */
  subtract(weight: number): void {
    this.#leaders.drop(this.#product);
    for (let count = 0, at = countsAt(this.#product); count < COUNTS; count++, at++) {
      this.#page[at] = Math.max(0, this.#page[at]! - weight * this.#growth[PACE_OF[count]!]!);
    }
  }

  /** Adds all of one product's counts to another's, which takes its place among the leaders. */
  merge(from: number, into: number, time: number): void {
    this.turnTo(from, time);
    const counts = this.#page.slice(countsAt(from), countsAt(from) + COUNTS);
    this.#leaders.drop(from);
    this.turnTo(into, time);
    counts.forEach((amount, count) =>
      this.#leaders.offer(count, into, (this.#page[countsAt(into) + count]! += amount)),
    );
  }

  add(count: number, weight: number): void {
    const amount = weight * this.#growth[PACE_OF[count]!]!;
    this.#leaders.totals[count]! += amount;
    this.#leaders.offer(count, this.#product, (this.#page[countsAt(this.#product) + count]! += amount));
  }
}
