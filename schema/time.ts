import { DateTime } from 'luxon';
import { z } from 'zod';
import { quote } from './errors.js';

export const SECOND_MS = 1000;
export const MINUTE_MS = 60 * SECOND_MS;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

const FIRST_EPOCH_MS = 1e11;
const YEAR_10000_MS = 253_402_300_800_000;

/** Epoch milliseconds of ISO 8601 (UTC unless it has an offset), epoch seconds or epoch milliseconds. */
export function readTime(input: string | number): number | undefined {
  let ms: number;
  if (typeof input === 'number' || /^\d+(\.\d+)?$/.test(input)) {
    const epoch = Number(input);
    ms = Math.round(epoch < FIRST_EPOCH_MS ? epoch * SECOND_MS : epoch);
  } else {
    ms = /^\d{4}/.test(input) ? DateTime.fromISO(input.replace(/(?<=^.{10}) /, 'T'), { zone: 'utc' }).toMillis() : NaN;
  }
  return ms >= 0 && ms < YEAR_10000_MS ? ms : undefined;
}

export const isoTime = (ms: number): string => new Date(ms).toISOString();

export const timeInput = z
  .union([z.string(), z.number()], { error: 'must be ISO 8601, epoch seconds or epoch milliseconds' })
  .meta({ description: 'ISO 8601, epoch seconds or epoch milliseconds', example: '2026-03-01T10:00:00Z' })
  .transform((input, context) => {
    const ms = readTime(input);
    if (ms !== undefined) return ms;
    const message = `${quote(input)} is not ISO 8601, epoch seconds or epoch milliseconds from 1970 on`;
    context.issues.push({ code: 'custom', message, input });
    return z.NEVER;
  });

export const timeOutput = z.iso.datetime();

const UNIT_MS = { ms: 1, s: SECOND_MS, m: MINUTE_MS, h: HOUR_MS, d: DAY_MS };
const DURATION = /^([1-9]\d{0,8})(ms|s|m|h|d)$/;

export interface Duration {
  text: string;
  ms: number;
}

export const duration = z
  .string()
  .regex(DURATION, 'must be a duration such as 100s, 15m, 6h or 30d')
  .transform((text): Duration => {
    const [, amount, unit] = DURATION.exec(text)!;
    return { text, ms: Number(amount) * UNIT_MS[unit as keyof typeof UNIT_MS] };
  });
