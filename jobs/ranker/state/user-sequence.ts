import { DAY_MS, MINUTE_MS } from '../../../schema/time.js';
import { defineTable, scattered } from '../../rows/table.js';
import { packed, packedBytes, packList, unpackList } from './packing.js';

export const SEQUENCE_LENGTH = 400;

/** The integers of one entry: the product, its minute, and its bit fields. */
export const ENTRY = 3;

/** By level: a purchase weighs more than a view. */
export const LEVEL_WEIGHTS = [0, 1, 1.5, 2] as const;

export const MOST_EVENTS_A_DAY = 500;
const FULL_WEIGHT_EVENTS = 2000;
const MOST_COUNTED = 255;
const STEP_MASK = 2 ** 20 - 1;

export const minuteOf = (time: number): number => Math.floor(time / MINUTE_MS) | 0;

/**
 * A user's latest products, each once, oldest first. A step is all of a user's events at one instant, such as a basket.
 * Places count back from the end: 0 is the latest product.
 */
export class UserSequence {
  /** The time of the latest step. */
  time = -1;
  steps = 0;
  /** The events so far, and those of the day of the latest step. */
  events = 0;
  eventsThatDay = 0;

  /** `purchases` holds the latest, as pairs of a product and a hash of its order. */
  constructor(
    readonly entries: number[] = [],
    readonly purchases: number[] = [],
  ) {}

  get length(): number {
    return this.entries.length / ENTRY;
  }

  product(place: number): number {
    return this.entries[this.entries.length - ENTRY * place - 3]!;
  }

  minute(place: number): number {
    return this.entries[this.entries.length - ENTRY * place - 2]!;
  }

  /** The highest level of action on the product. */
  level(place: number): number {
    return this.#bits(place) & 3;
  }

  /** The level of the latest action on it. */
  lastLevel(place: number): number {
    return (this.#bits(place) >> 2) & 3;
  }

  count(place: number): number {
    return (this.#bits(place) >> 4) & MOST_COUNTED;
  }

  /** 0 for a product of the latest step. */
  stepsAgo(place: number): number {
    return (this.steps - (this.#bits(place) >>> 12)) & STEP_MASK;
  }

  /** The events so far on the day of this time. Those that come late count on the day of the latest step. */
  eventsOnDayOf(time: number): number {
    return Math.floor(time / DAY_MS) > Math.floor(this.time / DAY_MS) ? 0 : this.eventsThatDay;
  }

  /** Counts an event, and starts a step if it is later than the last. */
  advanceTo(time: number): void {
    this.events = Math.min(2 ** 30, this.events + 1);
    this.eventsThatDay = Math.min(2 ** 30, this.eventsOnDayOf(time) + 1);
    if (time <= this.time) return;
    this.steps = (this.steps + 1) % 2 ** 30;
    this.time = time;
  }

  /** -1 for a product that is not there. */
  placeOf(product: number): number {
    const { entries } = this;
    for (let at = entries.length - ENTRY, place = 0; at >= 0; at -= ENTRY, place++) {
      if (entries[at] === product) return place;
    }
    return -1;
  }

  /** Makes the product, now at `place` or absent, the latest of the current step. */
  touch(product: number, place: number, minute: number, level: number, count = 1): void {
    const { entries } = this;
    const bits = this.#bitsAfter(place, level, count) | (this.steps << 12);
    if (place < 0 && this.length < SEQUENCE_LENGTH) return void entries.push(product, minute, bits);
    const last = entries.length - ENTRY;
    for (let at = place < 0 ? 0 : last - ENTRY * place; at < last; at++) entries[at] = entries[at + ENTRY]!;
    entries[last] = product;
    entries[last + 1] = minute;
    entries[last + 2] = bits;
  }

  /** Notes an event from before the latest step. A new product goes where its time puts it, as part of the step before. */
  touchLate(product: number, place: number, minute: number, level: number): void {
    const { entries } = this;
    const bits = this.#bitsAfter(place, level, 1);
    if (place >= 0) {
      entries[entries.length - ENTRY * place - 1] = (bits & ~12) | (this.#bits(place) & ~0xff3);
      return;
    }
    let later = 0;
    while (later < this.length && (this.stepsAgo(later) === 0 || this.minute(later) > minute)) later++;
    const stepsAgo = later < this.length ? this.stepsAgo(later) : later && this.stepsAgo(later - 1) + 1;
    entries.splice(entries.length - ENTRY * later, 0, product, minute, bits | ((this.steps - stepsAgo) << 12));
    if (this.length > SEQUENCE_LENGTH) entries.splice(0, ENTRY);
  }

  /** From the lowest bit: highest level (2 bits), latest level (2), count (8), step (20). */
  #bits(place: number): number {
    return this.entries[this.entries.length - ENTRY * place - 1]!;
  }

  #bitsAfter(place: number, level: number, count: number): number {
    const highest = place < 0 ? level : Math.max(level, this.level(place));
    return highest | (level << 2) | (Math.min(MOST_COUNTED, count + (place < 0 ? 0 : this.count(place))) << 4);
  }
}

/** The weight of a user's next event in what others are offered. Its sum over any number of events has a bound. */
export function eventWeightOf(sequence: UserSequence, time: number): number {
  if (sequence.eventsOnDayOf(time) >= MOST_EVENTS_A_DAY) return 0;
  return sequence.events < FULL_WEIGHT_EVENTS ? 1 : (FULL_WEIGHT_EVENTS / sequence.events) ** 2;
}

/** A user's number → their sequence. */
export const userSequences = defineTable<UserSequence>({
  name: 'r_trail',
  ...scattered,
  empty: () => new UserSequence(),
  encode(sequence) {
    packed.doubles[0] = sequence.time;
    packed.ints[2] = sequence.steps;
    packed.ints[3] = sequence.events;
    packed.ints[4] = sequence.eventsThatDay;
    return packedBytes(packList(sequence.purchases, packList(sequence.entries, 5)));
  },
  decode(bytes) {
    packed.bytes.set(bytes);
    const entries = unpackList(5);
    const sequence = new UserSequence(entries, unpackList(6 + entries.length));
    sequence.time = packed.doubles[0]!;
    sequence.steps = packed.ints[2]!;
    sequence.events = packed.ints[3]!;
    sequence.eventsThatDay = packed.ints[4]!;
    return sequence;
  },
});

/** One new sequence that holds all of these, in order of time. */
export function mergeSequences(parts: readonly UserSequence[]): UserSequence {
  const merged = new UserSequence();
  const left = parts.toSorted((a, b) => a.time - b.time).map((sequence) => ({ sequence, place: sequence.length - 1 }));
  let last: (typeof left)[number] | undefined;
  for (;;) {
    let next: typeof last;
    for (const part of left) {
      if (part.place >= 0 && (!next || part.sequence.minute(part.place) < next.sequence.minute(next.place)))
        next = part;
    }
    if (!next) return merged;
    const { sequence, place } = next;
    merged.steps += next === last ? sequence.stepsAgo(place + 1) - sequence.stepsAgo(place) : 1;
    const product = sequence.product(place);
    const known = parts.length > 1 ? merged.placeOf(product) : -1;
    merged.touch(product, known, sequence.minute(place), sequence.level(place), sequence.count(place));
    next.place--;
    last = next;
  }
}
