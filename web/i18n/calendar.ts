import { DateTime } from 'luxon';
import { site } from '../api/site.js';
import type { Instant } from './format.js';

export type Unit = 'minute' | 'hour' | 'day' | 'month';

/** An instant on the shop's calendar. A text with no offset is read as the shop's local time. */
export const shopTime = (instant: Instant): DateTime =>
  typeof instant === 'number'
    ? DateTime.fromMillis(instant, { zone: site().timeZone })
    : DateTime.fromISO(instant, { zone: site().timeZone });

/** The start of every bucket in `[from, to)`. A day on which the clocks change has 23 or 25 hours. */
export function bucketStarts(from: DateTime, to: DateTime, unit: Unit): number[] {
  const starts: number[] = [];
  for (let start = from; start < to;) {
    starts.push(start.toMillis());
    start = start.plus({ [unit]: 1 });
    if (unit === 'day' || unit === 'month') start = start.startOf(unit);
  }
  return starts;
}

export const byStart = <Bucket extends { start: string }>(buckets: Bucket[]): Map<number, Bucket> =>
  new Map(buckets.map((bucket) => [Date.parse(bucket.start), bucket]));

/** For `<input type="datetime-local">`. */
export const toLocalInput = (instant: Instant): string => shopTime(instant).toFormat("yyyy-MM-dd'T'HH:mm");

export const fromLocalInput = (text: string | undefined): string | undefined =>
  (text && shopTime(text).toUTC().toISO()) || undefined;
