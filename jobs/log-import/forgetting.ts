import type { Config } from '../../schema/config/index.js';
import type { Erasure } from '../../schema/submission.js';
import { DAY_MS, MINUTE_MS } from '../../schema/time.js';
import type { Rows } from '../rows/rows.js';
import { forgetIds } from './repeats.js';
import {
  ALL_CHANNELS,
  seenRows,
  totals,
  userDayExpiry,
  userDayKey,
  userMinutes,
  userPresence,
  visitorExpiry,
} from './tables.js';

const MOST_CHECKED_AT_ONCE = 20_000;

export const isVisitor = (userId: string): boolean => userId.startsWith('visitor:');

/** Removes what log-import knows of a user. The traffic they made stays, as anonymous totals. */
export function forgetUser(rows: Rows, { userId, idle }: Erasure, config: Config): void {
  const days = rows.get(userPresence, userId).get(ALL_CHANNELS)?.days ?? [];
  for (const day of days) forgetDay(rows, userId, day);
  if (!idle && config.retainLog) userDayExpiry.erase(rows, ...days.map((day) => userDayKey(userId, day)));
  rows.remove(userPresence, userId);
  forgetIds(rows, userId);
  if (!idle && config.retainIdleVisitors && isVisitor(userId)) visitorExpiry.erase(rows, userId);
}

function forgetDay(rows: Rows, userId: string, day: number): void {
  rows.remove(userMinutes, userDayKey(userId, day));
  // A local day overlaps two days of UTC, and on a clock change perhaps a third.
  const utcDay = Math.floor((day * MINUTE_MS) / DAY_MS);
  for (let i = 0; i < 3; i++) rows.remove(seenRows, userDayKey(userId, utcDay + i));
}

/** Events older than `retainLog` are rejected, so what tells their days' repeats and users apart can go. */
export function forgetOldDays(rows: Rows, { retainLog }: Config): void {
  const { streamTime } = rows.get(totals, 0);
  if (!retainLog || streamTime === null) return;
  for (const key of userDayExpiry.takeUntil(rows, streamTime - retainLog.ms - 3 * DAY_MS, MOST_CHECKED_AT_ONCE)) {
    if (key) forgetDay(rows, key.slice(key.indexOf(':') + 1), parseInt(key));
  }
}

/** An erasure for each visitor who has had no event for `retainIdleVisitors` of stream time. */
export function takeIdleVisitors(rows: Rows, { retainIdleVisitors }: Config, arrivedAt: number): Erasure[] {
  const { streamTime } = rows.get(totals, 0);
  if (!retainIdleVisitors || streamTime === null) return [];
  const idleSince = streamTime - retainIdleVisitors.ms;
  const erasures: Erasure[] = [];
  for (const userId of visitorExpiry.takeUntil(rows, idleSince, MOST_CHECKED_AT_ONCE)) {
    const lastTime = rows.get(userPresence, userId).get(ALL_CHANNELS)?.lastTime;
    if (lastTime === undefined) continue;
    if (lastTime <= idleSince) erasures.push({ kind: 'erasure', userId, time: arrivedAt, idle: true });
    else visitorExpiry.push(rows, userId, lastTime);
  }
  return erasures;
}
