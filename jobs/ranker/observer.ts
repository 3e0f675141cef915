import { DAY_MS, MINUTE_MS } from '../../schema/time.js';
import type { Rows } from '../rows/rows.js';
import type { JobEvent } from '../runner/job.js';
import { notePurchase } from './purchases.js';
import {
  AFTER,
  BEFORE,
  fadeOver,
  links,
  NEXT,
  NEXT_LATELY,
  pathKey,
  pathLinks,
  UNIT,
  type Links,
} from './state/links.js';
import type { Head } from './state/numbering.js';
import { LEVEL_WEIGHTS, minuteOf, MOST_EVENTS_A_DAY, sayOf, type Trail } from './state/trail.js';
import { countMove, describe } from './state/traits.js';
import { AGAIN, AUDIENCE, AUDIENCES, BOUGHT, EVER, OPENING, TrendCounter } from './state/trends.js';

/** A product is linked to this many before it. A busy shop has evidence to spare and no time, so there it is fewer. */
const WINDOW = 5;
const BUSY_WINDOW = 2;
const BUSY_A_DAY = 50_000;
const SHOPPERS = 256;
const VISIT_GAP_MINUTES = 30;
/** What follows two products in a row is counted once their link is this strong. */
const TRODDEN = 3 * UNIT;
/** What a user's first return to a product counts in its trends. Later ones count ever less. */
const TREND_AGAIN = 0.3;
/** After this many events in a day, a user's next counts 1/√2 in the trends: one large basket is no trend. */
const BASKET = 20;
/** After this many of a user's events on one product, it is paired with no more orders of theirs. */
const PUSHED_EVENTS = 16;
/** After this many events, the catalogue's side of each is looked at in a sample only. */
const EARLY_EVENTS = 20_000;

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
    const isLate = time < trail.time;
    const say = sayOf(trail, time);
    trail.advanceTo(time);
    const place = trail.placeOf(product);
    const count = place < 0 ? 0 : trail.count(place);
    if (event.product && (isNewProduct || (say > 0 && this.#isSampled(3, 97)))) {
      describe(this.#rows, product, event.product);
    }
    if (say > 0) {
      this.#countTrends(event, trail, product, place, say);
      if (place < 0) this.#meet(user, trail, product, isLate ? 0 : say);
      if (level === 3 && count < PUSHED_EVENTS) notePurchase(this.#rows, trail, product, event);
    }
    if (isLate) trail.touchLate(product, place, minuteOf(time), level);
    else trail.touch(product, place, minuteOf(time), level);
    if (trail.eventsThatDay === MOST_EVENTS_A_DAY) this.#takeBack(trail, say);
  }

  /** The user has turned out to be a flood. Even one user's say can show in a list, so what they pushed loses it. */
  #takeBack(trail: Trail, say: number): void {
    const pushed = [...Array(trail.length).keys()]
      .filter((place) => trail.count(place) >= PUSHED_EVENTS)
      .slice(0, MOST_EVENTS_A_DAY / PUSHED_EVENTS);
    for (const place of pushed) {
      const row = this.#rows.edit(links, trail.product(place));
      for (const other of pushed) row.subtract(trail.product(other), say);
      this.#trends.turnTo(trail.product(place), trail.minute(place) * MINUTE_MS);
      this.#trends.subtract(say * LEVEL_WEIGHTS[trail.level(place)]!);
    }
  }

  #isSampled(everyEarly: number, everyLater: number): boolean {
    const { events } = this.#head;
    return events % (events < EARLY_EVENTS ? everyEarly : everyLater) === 0;
  }

  /** A user counts once for a product, and again only by what a stronger action adds, or on another visit. */
  #countTrends({ time, level, user }: JobEvent, trail: Trail, product: number, place: number, say: number): void {
    const trends = this.#trends;
    const minute = minuteOf(time);
    const rise = Math.max(0, LEVEL_WEIGHTS[level]! - LEVEL_WEIGHTS[place < 0 ? 0 : trail.level(place)]!);
    const again = place >= 0 && minute - trail.minute(place) > VISIT_GAP_MINUTES ? 1 / trail.count(place) : 0;
    if (!rise && !again) return;
    trends.turnTo(product, time);
    if (again) trends.add(AGAIN, say * again);
    const weight =
      (say * (rise + again * TREND_AGAIN * LEVEL_WEIGHTS[level]!)) / Math.sqrt(1 + trail.eventsThatDay / BASKET);
    for (let count = 0; count <= EVER; count++) trends.add(count, weight);
    if (level === 3) trends.add(BOUGHT, weight);
    if (!trail.length || minute - trail.minute(0) > VISIT_GAP_MINUTES) trends.add(OPENING, weight);
    if (user) for (const tag of user.tags) trends.add(AUDIENCE + AUDIENCES.indexOf(tag), weight);
  }

  /** The user's first event on the product. A late one links nothing, since what came before it is not known. */
  #meet(user: number, trail: Trail, product: number, say: number): void {
    const own = this.#rows.edit(links, product);
    if (own.shoppers.push(user) > SHOPPERS) own.shoppers.shift();
    if (!say || !trail.length) return;
    this.#link(trail, product, own, say);
    if (this.#isSampled(1, 11)) countMove(this.#rows, trail.product(0), product);
  }

  /** Links the product to those just before it, by 1/distance. */
  #link(trail: Trail, product: number, own: Links, say: number): void {
    const reach = Math.min(this.#trends.perDay > BUSY_A_DAY ? BUSY_WINDOW : WINDOW, trail.length);
    for (let back = 0; back < reach; back++) {
      const weight = say / (back + 1);
      if (weight * UNIT < 0.5) return;
      const earlier = trail.product(back);
      const row = this.#rows.edit(links, earlier);
      const at = row.open(product);
      row.add(at + AFTER, weight);
      own.add(own.open(earlier) + BEFORE, weight);
      if (trail.stepsAgo(back) !== 1) continue;
      fadeTo(row, Math.floor(trail.time / DAY_MS));
      row.add(at + NEXT, weight);
      row.add(at + NEXT_LATELY, weight);
      if (back > 0 || trail.length < 2 || row.weight(trail.product(1), BEFORE) < TRODDEN) continue;
      const path = this.#rows.edit(pathLinks, pathKey(trail.product(1), earlier));
      path.add(path.open(product), weight);
    }
  }
}

function fadeTo(row: Links, day: number): void {
  if (day <= row.day) return;
  row.scale(NEXT_LATELY, fadeOver(day - row.day));
  row.day = day;
}
