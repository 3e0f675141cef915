import { shopTime, type Unit } from '../../i18n/calendar.js';
import { formatDate, formatDateTime, formatDay, formatMonth, formatTime, type Instant } from '../../i18n/format.js';
import type { Phrase } from '../../i18n/translate.js';

export const UNITS: Record<Unit, Phrase> = { minute: 'Minute', hour: 'Hour', day: 'Day', month: 'Month' };

/** How a bucket's start is written on an axis, and in full. */
export function bucketFormats(unit: Unit, isOneDay = false) {
  if (unit === 'month') return { formatTick: formatMonth, formatStart: formatMonth };
  if (unit === 'day') return { formatTick: formatDay, formatStart: formatDate };
  const hoursPerTick = isOneDay ? 3 : 24;
  function hasTick(start: Instant) {
    const { hour, minute } = shopTime(start);
    return hour % hoursPerTick === 0 && minute === 0;
  }
  return { formatTick: isOneDay ? formatTime : formatDay, formatStart: formatDateTime, hasTick };
}

const MOST_DAILY_BUCKETS = 120;

export const seriesUnit = (days: number): 'day' | 'month' => (days > MOST_DAILY_BUCKETS ? 'month' : 'day');
