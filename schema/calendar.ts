import { IANAZone } from 'luxon';
import { DAY_MS, HOUR_MS, MINUTE_MS } from './time.js';

export const GRAINS = ['minute', 'hour', 'day', 'month'] as const;
export type Grain = (typeof GRAINS)[number];

/** The start of each bucket that holds an instant. */
export type Buckets = Readonly<Record<Grain, number>>;

/** Since 1972 every zone has changed its offset on a multiple of this, but for a few odd years in Newfoundland. */
const OFFSET_STEP_MS = 15 * MINUTE_MS;
const REMEMBERED = 50_000;
const LONGEST_MS = { minute: MINUTE_MS, hour: HOUR_MS, day: 26 * HOUR_MS, month: 32 * DAY_MS };

/** Minutes, hours, days and months of one time zone. The hour that a clock change repeats is two buckets. */
export class Calendar {
  static readonly #byZone = new Map<string, Calendar>();
  readonly #zone: IANAZone | undefined;
  readonly #steps = new Map<number, Omit<Buckets, 'minute'>>();
  readonly #midnights = new Map<number, number>();
  #latest: Buckets = { minute: -1, hour: 0, day: 0, month: 0 };

  static of(timeZone: string): Calendar {
    let calendar = Calendar.#byZone.get(timeZone);
    if (!calendar) Calendar.#byZone.set(timeZone, (calendar = new Calendar(timeZone)));
    return calendar;
  }

  private constructor(timeZone: string) {
    this.#zone = timeZone === 'UTC' ? undefined : IANAZone.create(timeZone);
  }

  buckets(time: number): Buckets {
    const minute = floor(time, MINUTE_MS);
    if (minute === this.#latest.minute) return this.#latest;
    const step = floor(time, OFFSET_STEP_MS);
    const { hour, day, month } = remember(this.#steps, step, () => this.#bucketsOfStep(step));
    return (this.#latest = { minute, hour, day, month });
  }

  /** The start of the bucket after the one that holds `time`. */
  next(grain: Grain, time: number): number {
    const start = this.buckets(time)[grain];
    let next = this.buckets(start + LONGEST_MS[grain])[grain];
    for (let before; (before = this.buckets(next - 1)[grain]) > start;) next = before;
    return next > time ? next : floor(time, OFFSET_STEP_MS) + OFFSET_STEP_MS;
  }

  #bucketsOfStep(step: number): Omit<Buckets, 'minute'> {
    const offset = this.#offset(step);
    const local = new Date(step + offset);
    let hour = floor(step + offset, HOUR_MS) - offset;
    while (hour < step && this.#offset(hour) !== offset) hour += OFFSET_STEP_MS;
    return {
      hour,
      day: this.#midnight(floor(step + offset, DAY_MS)),
      month: this.#midnight(Date.UTC(local.getUTCFullYear(), local.getUTCMonth())),
    };
  }

  /** The first instant at which the wall clock reads this date. A clock change may skip midnight or repeat it. */
  #midnight(date: number): number {
    return remember(this.#midnights, date, () => {
      const guesses = [date - this.#offset(date - DAY_MS), date - this.#offset(date + DAY_MS)];
      return Math.min(...guesses.filter((instant) => instant + this.#offset(instant) >= date));
    });
  }

  #offset(time: number): number {
    return this.#zone ? Math.round(this.#zone.offset(time)) * MINUTE_MS : 0;
  }
}

const floor = (time: number, stepMs: number) => Math.floor(time / stepMs) * stepMs;

function remember<Value>(known: Map<number, Value>, key: number, work: () => Value): Value {
  let value = known.get(key);
  if (value === undefined) {
    if (known.size >= REMEMBERED) known.clear();
    known.set(key, (value = work()));
  }
  return value;
}
