import type { ImportOptions } from '../../../schema/api/imports.js';
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from '../../../schema/time.js';

export type DateOrder = NonNullable<ImportOptions['dateOrder']>;

/** A time as it was written. */
export interface WallTime {
  /** What the clock on the wall showed, as epoch milliseconds if that wall were in UTC. */
  wallMs: number;
  offsetMs?: number;
  /** A zone's abbreviation, such as CST, which does not say what its offset is. */
  zoneName?: string;
}

/** The day that spreadsheets count their dates from. */
export const EXCEL_ORIGIN_MS = Date.UTC(1899, 11, 30);

/** An epoch time as a spreadsheet shows it, such as 1,700,000,000. */
export const GROUPED_EPOCH = /^\d{1,3}([,.\s]\d{3}){3,4}$/;

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/i;

const YEAR_FIRST = /^(\d{4})(?:[-/.]|年) ?(\d\d?)(?:[-/.]|月) ?(\d\d?)日?(?!\d)(.*)$/;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)((?:[T _-]?\d\d.*)?)$/;
const ALL_NUMBERS = /^(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4}|\d\d)(?!\d)(.*)$/;
const DAY_FIRST = /^(\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?([a-z]{3,9})\.?[-/, ]*(\d{4}|\d\d)(?!\d)(.*)$/i;
const MONTH_FIRST = /^([a-z]{3,9})\.?[-/ ]+(\d\d?)(?:st|nd|rd|th)?[-/, ]+(\d{4})(?!\d)(.*)$/i;
const YEAR_LAST = /^([a-z]{3}) +(\d\d?)( \d\d:.*) (\d{4})$/i;

const CLOCK = new RegExp(
  '^(?:T|[ ,:_-]*(?:at )?)(上午|下午)? ?' +
    '(?:(\\d\\d?)(?:[:.时h](\\d\\d)(?:[:.分](\\d\\d)(?:[.,:](\\d+))?)?[分秒]?)?|(\\d\\d)(\\d\\d)(?:(\\d\\d)(?:[.,](\\d+))?)?)' +
    ' ?(?:([ap])\\.?m\\.?)? ?([a-z]{1,5})? ?(?:([-+])(\\d\\d?):?(\\d\\d)?)?(?: [a-z]{3,5}| ?\\(.*\\)|\\[.*\\])?$',
  'i',
);

/** Midnight of a date, or undefined when the calendar has no such day. */
export function midnightOf(year: number, month: number, day: number): number | undefined {
  if (!(year >= 100 && month >= 1 && month <= 12 && day >= 1)) return undefined;
  const ms = Date.UTC(year, month - 1, day);
  return day <= 28 || ms < Date.UTC(year, month, 1) ? ms : undefined;
}

/** A time of day, with its zone if it has one. */
export function parseClock(text: string): WallTime | undefined {
  const match = CLOCK.exec(text);
  if (!match) return undefined;
  const [hour, minute = '0', second = '0', fraction = '0'] = match[2] ? match.slice(2, 6) : match.slice(6, 10);
  const [half = match[1], zone, sign, offsetHours, offsetMinutes = '0'] = match.slice(10);
  // A lone digit is what is left of a time that was cut short.
  if (match[2]?.length === 1 && !match[3] && !half) return undefined;
  let hours = Number(hour);
  if (half && hours <= 12) hours = (hours % 12) + (/p|下/i.test(half) ? 12 : 0);
  const ms = Number(fraction.slice(0, 3).padEnd(3, '0'));
  const wallMs = hours * HOUR_MS + Number(minute) * MINUTE_MS + Number(second) * SECOND_MS + ms;
  if (wallMs > DAY_MS || Number(minute) > 59 || Number(second) > 60 || Number(offsetHours) > 18) return undefined;
  if (sign) {
    return {
      wallMs,
      offsetMs: Number(`${sign}1`) * (Number(offsetHours) * HOUR_MS + Number(offsetMinutes) * MINUTE_MS),
    };
  }
  if (!zone) return { wallMs };
  if (/^(z|utc?|gmt)$/i.test(zone)) return { wallMs, offsetMs: 0 };
  return /^[A-Z]{1,4}T$|^MSK$/.test(zone) ? { wallMs, zoneName: zone } : undefined;
}

const fullYear = (year: string) => Number(year) + (year.length > 2 ? 0 : Number(year) < 70 ? 2000 : 1900);
const monthNumber = (name: string) => MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;

function combine(year: string, month: number, day: string, clockText: string): WallTime | undefined {
  const midnight = midnightOf(fullYear(year), month, Number(day));
  const clock = clockText ? parseClock(clockText) : { wallMs: 0 };
  if (midnight === undefined || !clock) return undefined;
  clock.wallMs += midnight;
  return clock;
}

/** The three numbers of a date such as 03/04/2026, whose meaning depends on the order. */
export const numbersOfDate = (text: string): string[] | undefined => ALL_NUMBERS.exec(tidy(text))?.slice(1, 4);

const tidy = (text: string) => text.trim().replace(/\s+/g, ' ').replace(WEEKDAY, '');

/** A date, with or without a time of day, in any of the usual spellings. */
export function parseDate(written: string, order: DateOrder): WallTime | undefined {
  if (written.length > 100) return undefined;
  const text = written.charCodeAt(4) === 45 && !/\s\s|[^ -~]|\s$/.test(written) ? written : tidy(written);
  let parts: string[] | null;
  if ((parts = YEAR_FIRST.exec(text) ?? COMPACT.exec(text)))
    return combine(parts[1]!, +parts[2]!, parts[3]!, parts[4]!);
  if ((parts = ALL_NUMBERS.exec(text))) {
    const [year, month, day] = [...'ymd'].map((part) => parts![order.indexOf(part) + 1]!);
    return combine(year!, Number(month), day!, parts[4]!);
  }
  if ((parts = DAY_FIRST.exec(text))) return combine(parts[3]!, monthNumber(parts[2]!), parts[1]!, parts[4]!);
  if ((parts = MONTH_FIRST.exec(text))) return combine(parts[3]!, monthNumber(parts[1]!), parts[2]!, parts[4]!);
  if ((parts = YEAR_LAST.exec(text))) return combine(parts[4]!, monthNumber(parts[1]!), parts[2]!, parts[3]!);
  return undefined;
}

export const looksLikeDate = (cell: unknown): boolean =>
  Boolean(parseDate(String(cell), 'dmy') ?? parseDate(String(cell), 'mdy'));

/** A date, or an epoch time from 1973 on. */
export const looksLikeTime = (cell: unknown): boolean =>
  /^\d{9,19}(\.\d+)?$/.test(String(cell)) || GROUPED_EPOCH.test(String(cell)) || looksLikeDate(cell);

export const monthOf = (text: string): number => (/^[a-z]{3,}$/i.test(text) ? monthNumber(text) : Number(text));
