import { DAY_MS, MINUTE_MS } from '../../schema/time.js';
import type { Rows } from '../rows/rows.js';
import type { JobEvent } from '../job.js';
import type { Numbered } from './article-numbers.js';
import { notePurchase } from './purchases.js';
import { byName } from './released-names.js';
import { SIGNALS } from './signals/index.js';
import {
  AFTER,
  BEFORE,
  fadeOver,
  coOccurrences,
  NEXT,
  NEXT_LATELY,
  pathKey,
  pathCounts,
  UNIT,
  type CoOccurrences,
} from './state/co-occurrences.js';
import { isSampled, type Head } from './state/numbering.js';
import { LEVEL_WEIGHTS, minuteOf, MOST_EVENTS_A_DAY, type UserSequence } from './state/user-sequence.js';
import { countTransition } from './state/item-features.js';
import { AGAIN, AUDIENCE, AUDIENCES, BOUGHT, EVER, OPENING, type TrendCounter } from './state/trends.js';

/** A product is paired with this many before it. A busy shop has enough data with fewer, which costs less. */
const WINDOW = 5;
const BUSY_WINDOW = 2;
const BUSY_A_DAY = 50_000;
const VISIT_GAP_MINUTES = 30;
/** What follows two products in a row is counted once the pair has this weight. */
const PATH_THRESHOLD = 3 * UNIT;
/** What a user's first return to a product counts in its trends. Later ones count ever less. */
const TREND_AGAIN = 0.3;
/** After this many events in a day, a user's next counts 1/√2 in the trends: one large basket is no trend. */
const BASKET = 20;
/** After this many of a user's events on one product, it is paired with no more orders of theirs. */
const REPEATED_EVENTS = 16;

const SIGNAL_UPDATES = [...new Set(SIGNALS.toSorted(byName).flatMap(({ update }) => update ?? []))];

/** Brings the ranker's state up to date, an event at a time. It lives for one batch. */
export class StateUpdater {
  readonly #rows: Rows;
  readonly #head: Head;
  readonly #trends: TrendCounter;

  constructor(rows: Rows, head: Head, trends: TrendCounter) {
    this.#rows = rows;
    this.#head = head;
    this.#trends = trends;
  }

  update(event: JobEvent, user: number, sequence: UserSequence, numbered: Numbered, eventWeight: number): void {
    const { product, isNewProduct } = numbered;
    const { time, level } = event;
    const isLate = time < sequence.time;
    sequence.advanceTo(time);
    const place = sequence.placeOf(product);
    const count = place < 0 ? 0 : sequence.count(place);
    const interaction = { rows: this.#rows, head: this.#head, event, product, isNewProduct, sequence, eventWeight };
    for (const update of SIGNAL_UPDATES) update(interaction);
    if (eventWeight > 0) {
      this.#countTrends(event, sequence, product, place, eventWeight);
      if (place < 0) this.#firstInteraction(user, sequence, product, isLate ? 0 : eventWeight);
      if (level === 3 && count < REPEATED_EVENTS) notePurchase(this.#rows, sequence, product, event);
    }
    if (isLate) sequence.touchLate(product, place, minuteOf(time), level);
    else sequence.touch(product, place, minuteOf(time), level);
    if (eventWeight > 0 && sequence.eventsThatDay === MOST_EVENTS_A_DAY) this.#retract(sequence, eventWeight);
  }

  /** The user is flooding the shop. Even one user can move a list, so the products that they repeated lose their counts. */
  #retract(sequence: UserSequence, eventWeight: number): void {
    const repeated = [...Array(sequence.length).keys()]
      .filter((place) => sequence.count(place) >= REPEATED_EVENTS)
      .slice(0, MOST_EVENTS_A_DAY / REPEATED_EVENTS);
    for (const place of repeated) {
      const row = this.#rows.edit(coOccurrences, sequence.product(place));
      for (const other of repeated) row.subtract(sequence.product(other), eventWeight);
      this.#trends.turnTo(sequence.product(place), sequence.minute(place) * MINUTE_MS);
      this.#trends.subtract(eventWeight * LEVEL_WEIGHTS[sequence.level(place)]!);
    }
  }

  /** A user counts once for a product, and again only by what a stronger action adds, or on another visit. */
  #countTrends(
    { time, level, user }: JobEvent,
    sequence: UserSequence,
    product: number,
    place: number,
    eventWeight: number,
  ): void {
    const trends = this.#trends;
    const minute = minuteOf(time);
    const rise = Math.max(0, LEVEL_WEIGHTS[level]! - LEVEL_WEIGHTS[place < 0 ? 0 : sequence.level(place)]!);
    const again = place >= 0 && minute - sequence.minute(place) > VISIT_GAP_MINUTES ? 1 / sequence.count(place) : 0;
    if (!rise && !again) return;
    trends.turnTo(product, time);
    if (again) trends.add(AGAIN, eventWeight * again);
    const weight =
      (eventWeight * (rise + again * TREND_AGAIN * LEVEL_WEIGHTS[level]!)) /
      Math.sqrt(1 + sequence.eventsThatDay / BASKET);
    for (let count = 0; count <= EVER; count++) trends.add(count, weight);
    if (level === 3) trends.add(BOUGHT, weight);
    if (!sequence.length || minute - sequence.minute(0) > VISIT_GAP_MINUTES) trends.add(OPENING, weight);
    if (user) for (const tag of user.tags) trends.add(AUDIENCE + AUDIENCES.indexOf(tag), weight);
  }

  /** The user's first event on the product. A late one pairs it with nothing, since what came before it is not known. */
  #firstInteraction(user: number, sequence: UserSequence, product: number, eventWeight: number): void {
    const own = this.#rows.edit(coOccurrences, product);
    own.addShopper(user);
    if (!eventWeight || !sequence.length) return;
    this.#countPairs(sequence, product, own, eventWeight);
    if (isSampled(this.#head, 1, 11)) countTransition(this.#rows, sequence.product(0), product);
  }

  /** Pairs the product with those just before it, by 1/distance. */
  #countPairs(sequence: UserSequence, product: number, own: CoOccurrences, eventWeight: number): void {
    const reach = Math.min(this.#trends.perDay > BUSY_A_DAY ? BUSY_WINDOW : WINDOW, sequence.length);
    for (let back = 0; back < reach; back++) {
      const weight = eventWeight / (back + 1);
      if (weight * UNIT < 0.5) return;
      const earlier = sequence.product(back);
      const row = this.#rows.edit(coOccurrences, earlier);
      const at = row.open(product);
      row.add(at + AFTER, weight);
      own.add(own.open(earlier) + BEFORE, weight);
      if (sequence.stepsAgo(back) !== 1) continue;
      fadeTo(row, Math.floor(sequence.time / DAY_MS));
      row.add(at + NEXT, weight);
      row.add(at + NEXT_LATELY, weight);
      if (back > 0 || sequence.length < 2 || row.weight(sequence.product(1), BEFORE) < PATH_THRESHOLD) continue;
      const path = this.#rows.edit(pathCounts, pathKey(sequence.product(1), earlier));
      path.add(path.open(product), weight);
    }
  }
}

function fadeTo(row: CoOccurrences, day: number): void {
  if (day <= row.day) return;
  row.scale(NEXT_LATELY, fadeOver(day - row.day));
  row.day = day;
}
