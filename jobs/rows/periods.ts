import type { Calendar } from '../../schema/calendar.js';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../schema/time.js';

// A figure is added to its local day, month and year, so any run of days is the sum of a few rows:
// at most 60 days, 22 months, and its whole years.

/** `[from, to)`, each the start of a local day. */
export interface DayRange {
  from: number;
  to: number;
}

/** The finest unit of time in reports. No quarter hour spans two local days. */
export const QUARTER_MS = 15 * MINUTE_MS;

export const hourPeriod = (time: number): string => `h${Math.floor(time / HOUR_MS)}`;
export const dayPeriod = (dayStart: number): string => `d${dayStart / MINUTE_MS}`;
const monthPeriod = (monthStart: number) => `m${monthStart / MINUTE_MS}`;
const yearPeriod = (monthStart: number) => `y${midMonth(monthStart).getUTCFullYear()}`;

/** In the middle of a month, every zone agrees with UTC on which month it is. */
const midMonth = (monthStart: number) => new Date(monthStart + 15 * DAY_MS);

/** The day, month and year that hold an instant. */
export function periodsAt(calendar: Calendar, time: number): string[] {
  const { day, month } = calendar.buckets(time);
  return [dayPeriod(day), monthPeriod(month), yearPeriod(month)];
}

/** The fewest periods that make up a range. */
export function periodsOf(calendar: Calendar, { from, to }: DayRange): string[] {
  const periods: string[] = [];
  for (let start = from; start < to;) {
    const [period, end] = longestPeriod(calendar, start, to);
    periods.push(period);
    start = end;
  }
  return periods;
}

function longestPeriod(calendar: Calendar, start: number, until: number): [period: string, end: number] {
  if (calendar.buckets(start).month === start) {
    const yearEnd = midMonth(start).getUTCMonth() === 0 ? calendar.buckets(start + 380 * DAY_MS).month : Infinity;
    if (yearEnd <= until) return [yearPeriod(start), yearEnd];
    const monthEnd = nextMonth(calendar, start);
    if (monthEnd <= until) return [monthPeriod(start), monthEnd];
  }
  return [dayPeriod(start), addDays(calendar, start, 1)];
}

/** The start of the day so many days on. It aims at noon, which no clock change moves into another day. */
export function addDays(calendar: Calendar, dayStart: number, days: number): number {
  return calendar.buckets(dayStart + days * DAY_MS + 12 * HOUR_MS).day;
}

export function nextMonth(calendar: Calendar, time: number): number {
  return calendar.buckets(calendar.buckets(time).month + 45 * DAY_MS).month;
}
