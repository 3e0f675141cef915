import { DateTime } from 'luxon';
import { addDays, nextMonth, periodsOf, type DayRange } from '../../jobs/rows/periods.js';
import { MAX_DAILY_ITEMS, MAX_RANGE_DAYS, type RangeQuery } from '../../schema/api/analytics.js';
import { Calendar } from '../../schema/calendar.js';
import type { Config } from '../../schema/config/index.js';
import { UsageError } from '../../schema/errors.js';
import { DAY_MS, isoTime } from '../../schema/time.js';

const DEFAULT_DAYS = 7;

export const lengthInDays = ({ from, to }: DayRange): number => Math.round((to - from) / DAY_MS);

export const isoRange = ({ from, to }: DayRange) => ({ from: isoTime(from), to: isoTime(to) });

/** The shop's local days, as they stand at one stream time. */
export class Days {
  readonly calendar: Calendar;
  /** Stream time, or the clock while there are no events. */
  readonly now: number;
  readonly today: DayRange;
  readonly #timeZone: string;

  constructor({ timeZone }: Config, streamTime: number | null) {
    this.#timeZone = timeZone;
    this.calendar = Calendar.of(timeZone);
    this.now = streamTime ?? Date.now();
    const from = this.calendar.buckets(this.now).day;
    this.today = { from, to: addDays(this.calendar, from, 1) };
  }

  /** The days that overlap what was asked for. */
  range(query: RangeQuery): DayRange {
    const { calendar } = this;
    const start = query.from === undefined ? undefined : this.#instant(query.from);
    const end = query.to === undefined ? Math.max(this.today.to, (start ?? 0) + 1) : this.#instant(query.to);
    if (start !== undefined && start >= end) throw new UsageError('from: must be before to');
    const to = addDays(calendar, calendar.buckets(end - 1).day, 1);
    const from = start === undefined ? addDays(calendar, to, -DEFAULT_DAYS) : calendar.buckets(start).day;
    if (lengthInDays({ from, to }) > MAX_RANGE_DAYS) {
      throw new UsageError(`from: a range is at most ${MAX_RANGE_DAYS} days`);
    }
    return { from, to };
  }

  /** As many days, just before. */
  before(range: DayRange): DayRange {
    return { from: addDays(this.calendar, range.from, -lengthInDays(range)), to: range.from };
  }

  periods(range: DayRange): string[] {
    return periodsOf(this.calendar, range);
  }

  /** The range as days or as months, of which the first and the last may be partial. */
  series(range: DayRange, asked?: 'day' | 'month'): { by: 'day' | 'month'; buckets: DayRange[] } {
    const fits = lengthInDays(range) <= MAX_DAILY_ITEMS;
    if (asked === 'day' && !fits) throw new UsageError(`by: a series by day is at most ${MAX_DAILY_ITEMS} days`);
    const by = asked ?? (fits ? 'day' : 'month');
    const buckets: DayRange[] = [];
    for (let from = range.from; from < range.to; from = buckets.at(-1)!.to) {
      const next = by === 'day' ? addDays(this.calendar, from, 1) : nextMonth(this.calendar, from);
      buckets.push({ from, to: Math.min(next, range.to) });
    }
    return { by, buckets };
  }

  #instant(bound: string | number): number {
    if (typeof bound === 'number') return bound;
    // Where a clock change repeats midnight, the day begins at the first.
    return this.calendar.buckets(DateTime.fromISO(bound, { zone: this.#timeZone }).toMillis()).day;
  }
}
