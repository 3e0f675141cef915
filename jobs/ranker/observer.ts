import { DAY_MS } from '../../schema/time.js';
import type { Rows } from '../rows/rows.js';
import type { JobEvent } from '../runner/job.js';
import { notePurchase } from './purchases.js';
import { AFTER, BEFORE, fadeOver, links, NEXT, NEXT_LATELY, pathKey, pathLinks, UNIT } from './state/links.js';
import type { Head } from './state/numbering.js';
import { minuteOf, type Trail } from './state/trail.js';
import { countMove, describe } from './state/traits.js';
import { AGAIN, AUDIENCE, AUDIENCES, BOUGHT, EVER, OPENING, TrendCounter } from './state/trends.js';

/** By level: a purchase weighs more than a view. */
export const LEVEL_WEIGHTS = [0, 1, 1.5, 2];

const WINDOW = 5;
const SHOPPERS = 64;
const VISIT_GAP_MINUTES = 30;
const TRODDEN = 3 * UNIT;
const MOST_EVENTS_A_DAY = 500;
const FULL_SAY_EVENTS = 2000;
const BASKET = 20;
const REP = 0.5;

/** How much a user's next event counts in what others are offered. Its sum over any number of events has a bound. */
export function sayOf({ events, eventsThatDay }: Trail): number {
  if (eventsThatDay >= MOST_EVENTS_A_DAY) return 0;
  return events < FULL_SAY_EVENTS ? 1 : (FULL_SAY_EVENTS / events) ** 2;
}

/** Brings every signal's state up to date, an event at a time. It lives for one batch. */
export class Observer {
  readonly #rows: Rows;
  readonly #head: Head;
  readonly #trends: TrendCounter;

  constructor(rows: Rows, head: Head) {
    this.#rows = rows;
    this.#head = head;
    this.#trends = new TrendCounter(rows);
  }

  observe(event: JobEvent, user: number, trail: Trail, product: number, isNewProduct: boolean): void {
    const { time, level } = event;
    const minute = minuteOf(time);
    const isLate = time < trail.time;
    if (Math.floor(time / DAY_MS) !== Math.floor(trail.time / DAY_MS) && !isLate) trail.eventsThatDay = 0;
    if (time > trail.time) {
      trail.steps++;
      trail.time = time;
    }
    const place = trail.placeOf(product);
    const say = sayOf(trail);
    this.#describe(event, product, isNewProduct);
    if (say) {
      this.#countTrends(event, trail, product, place, say);
      if (place < 0) this.#addShopper(product, user);
      if (place !== 0 && !isLate) this.#link(trail, product, place, say * (place < 0 ? 1 : REP));
      if (event.action === 'buy' && say > 0.1) notePurchase(this.#rows, trail, product, event);
    }
    if (isLate) trail.touchLate(product, place, minute, level);
    else trail.touch(product, place, minute, level);
    trail.events++;
    trail.eventsThatDay++;
  }

  /** The catalogue is read again on a sample of events, so the products chosen most are the most up to date. */
  #describe({ product: facts }: JobEvent, product: number, isNewProduct: boolean): void {
    if (!facts) return;
    const { events } = this.#head;
    if (isNewProduct || events % (events < 50_000 ? 3 : 61) === 0) describe(this.#rows, product, facts);
  }

  /** A user counts once for a product, and again only by what a stronger action adds. Coming back is counted apart. */
  #countTrends({ time, level, user }: JobEvent, trail: Trail, product: number, place: number, say: number): void {
    const trends = this.#trends;
    const minute = minuteOf(time);
    const levelBefore = place < 0 ? 0 : trail.level(place);
    const isReturn = place >= 0 && minute - trail.minute(place) > VISIT_GAP_MINUTES;
    if (level <= levelBefore && !isReturn) return;
    trends.turnTo(product, time);
    if (isReturn) trends.add(AGAIN, say);
    let weight = say * Math.max(0, LEVEL_WEIGHTS[level]! - LEVEL_WEIGHTS[levelBefore]!);
    if (isReturn) weight += say * RET * LEVEL_WEIGHTS[level]!;
    if (!weight) return;
    weight /= Math.sqrt(1 + trail.eventsThatDay / BASKET);
    for (let count = 0; count <= EVER; count++) trends.add(count, weight);
    if (level === 3) trends.add(BOUGHT, weight);
    if (!trail.length || minute - trail.minute(0) > VISIT_GAP_MINUTES) trends.add(OPENING, weight);
    if (user) for (const tag of user.tags) trends.add(AUDIENCE + AUDIENCES.indexOf(tag), weight);
  }

  #addShopper(product: number, user: number): void {
    const { shoppers } = this.#rows.edit(links, product);
    if (shoppers.push(user) > SHOPPERS) shoppers.shift();
  }

  /** Links the product to those just before it. Those before its own last place were linked to it then. */
  #link(trail: Trail, product: number, place: number, say: number): void {
    const rows = this.#rows;
    const reach = Math.min(WINDOW, place < 0 ? trail.length : place);
    if (!reach) return;
    const own = rows.edit(links, product);
    const day = Math.floor(trail.time / DAY_MS);
    for (let back = 0; back < reach; back++) {
      const earlier = trail.product(back);
      const row = rows.edit(links, earlier);
      const at = row.open(product);
      row.add(at + AFTER, say / (back + 1));
      own.add(own.open(earlier) + BEFORE, say / (back + 1));
      if (trail.stepsAgo(back) !== 1) continue;
      if (day > row.day) {
        row.scale(NEXT_LATELY, fadeOver(day - row.day));
        row.day = day;
      }
      row.add(at + NEXT, say / (back + 1));
      row.add(at + NEXT_LATELY, say / (back + 1));
    }
    const last = trail.product(0);
    if (
      trail.length > 1 &&
      trail.stepsAgo(0) === 1 &&
      rows.get(links, last).weight(trail.product(1), BEFORE) >= TRODDEN
    ) {
      const path = rows.edit(pathLinks, pathKey(trail.product(1), last));
      path.add(path.open(product), say);
    }
    const { events } = this.#head;
    if (place < 0 && (events < 50_000 || events % 8 === 0)) countMove(rows, last, product);
  }
}
const RET = 0.3;
