import type { Config } from '../../schema/config/index.js';
import type { Erasure } from '../../schema/submission.js';
import { DAY_MS } from '../../schema/time.js';
import type { Rows } from '../rows/rows.js';
import { forgetIds } from './repeats.js';
import { isOfChannel, totals, userDayExpiry, userDayKey, userDays, userPresence, visitorExpiry } from './tables.js';

const MOST_CHECKED_AT_ONCE = 20_000;

export const isVisitor = (userId: string): boolean => userId.startsWith('visitor:');

/** Removes what log-import knows of a user. The traffic they made stays, as anonymous totals. */
export function forgetUser(rows: Rows, { userId, idle }: Erasure, config: Config): void {
  const [, , days] = rows.get(userPresence, userId);
  const dayKeys = days.filter((day) => isOfChannel(day, 0)).map((day) => userDayKey(userId, day));
  for (const key of dayKeys) rows.remove(userDays, key);
  if (!idle && config.retainLog) userDayExpiry.erase(rows, ...dayKeys);
  rows.remove(userPresence, userId);
  forgetIds(rows, userId);
  if (!idle && config.retainIdleVisitors && isVisitor(userId)) visitorExpiry.erase(rows, userId);
}

/** Events older than `retainLog` are rejected, so what tells their days' repeats and users apart can go. */
export function forgetOldDays(rows: Rows, { retainLog }: Config): void {
  const { streamTime } = rows.get(totals, 0);
  if (!retainLog || streamTime === null) return;
  for (const key of userDayExpiry.takeUntil(rows, streamTime - retainLog.ms - 2 * DAY_MS, MOST_CHECKED_AT_ONCE)) {
    rows.remove(userDays, key);
  }
}

/** An erasure for each visitor who has had no event for `retainIdleVisitors` of stream time. */
export function takeIdleVisitors(rows: Rows, { retainIdleVisitors }: Config, arrivedAt: number): Erasure[] {
  const { streamTime } = rows.get(totals, 0);
  if (!retainIdleVisitors || streamTime === null) return [];
  const idleSince = streamTime - retainIdleVisitors.ms;
  const erasures: Erasure[] = [];
  for (const userId of visitorExpiry.takeUntil(rows, idleSince, MOST_CHECKED_AT_ONCE)) {
    const [channels, , , lastTime] = rows.get(userPresence, userId);
    if (channels.length === 0) continue;
    if (lastTime <= idleSince) erasures.push({ kind: 'erasure', userId, time: arrivedAt, idle: true });
    else visitorExpiry.push(rows, userId, lastTime);
  }
  return erasures;
}
