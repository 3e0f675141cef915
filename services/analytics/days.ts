import { DateTime } from 'luxon';
import { addDays, dayPeriod, nextMonth, periodsOf, QUARTER_MS, type DayRange } from '../../jobs/rows/periods.js';
import { addSums, type Sums } from '../../jobs/rows/sums.js';
import { MAX_DAILY_ITEMS, MAX_RANGE_DAYS, type RangeQuery } from '../../schema/api/analytics.js';
import { Calendar } from '../../schema/calendar.js';
import type { Config } from '../../schema/config/index.js';
import { UsageError } from '../../schema/errors.js';
import { DAY_MS, isoTime } from '../../schema/time.js';

const DEFAULT_DAYS = 7;

export const lengthInDays = ({ from, to }: DayRange): number => Math.round((to - from) / DAY_MS);

export const isoRange = ({ from, to, until }: Stretch) => ({ from: isoTime(from), to: isoTime(until ?? to) });

/** Whole days, but that the last may count only up to `until`, which is on a quarter hour. */
export interface Stretch extends DayRange {
  until?: number;
}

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
    const start = query.from === undefined ? undefined : this.instant(query.from);
    const end = query.to === undefined ? Math.max(this.today.to, (start ?? 0) + 1) : this.instant(query.to);
    if (start !== undefined && start >= end) throw new UsageError('from: must be before to');
    const to = addDays(calendar, calendar.buckets(end - 1).day, 1);
    const from = start === undefined ? addDays(calendar, to, -DEFAULT_DAYS) : calendar.buckets(start).day;
    if (lengthInDays({ from, to }) > MAX_RANGE_DAYS) {
      throw new UsageError(`from: a range is at most ${MAX_RANGE_DAYS} days`);
    }
    return { from, to };
  }

  /** As many days, just before. If the range is in progress, only as much of them, to the end of the quarter hour. */
  before(range: DayRange): Stretch {
    const { calendar, today } = this;
    const from = addDays(calendar, range.from, -lengthInDays(range));
    if (today.from < range.from || today.from >= range.to) return { from, to: range.from };
    const lastDay = addDays(calendar, today.from, -lengthInDays(range));
    const to = addDays(calendar, lastDay, 1);
    const passedMs = (Math.floor((this.now - today.from) / QUARTER_MS) + 1) * QUARTER_MS;
    return { from, to, until: Math.min(to, lastDay + passedMs) };
  }

  /** Takes off what the stretch's last day has after `until`. `quartersOf` gives a day period's sums by quarter hour. */
  cut(sums: Sums, { to, until = to }: Stretch, quartersOf: (period: string) => Map<string, Sums>): Sums {
    if (until === to) return sums;
    for (const [quarter, later] of quartersOf(dayPeriod(addDays(this.calendar, to, -1)))) {
      if (Number(quarter) * QUARTER_MS >= until) addSums(sums, later, -1);
    }
    return sums;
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

  instant(bound: string | number): number {
    if (typeof bound === 'number') return bound;
    // Where a clock change repeats midnight, the day begins at the first.
    return this.calendar.buckets(DateTime.fromISO(bound, { zone: this.#timeZone }).toMillis()).day;
  }
}
