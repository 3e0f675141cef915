import type { Config } from '../../schema/config/index.js';
import { hashText } from '../../schema/id.js';
import { HOUR_MS } from '../../schema/time.js';
import type { Rows } from '../rows/rows.js';
import { insertSorted, lowerBound } from '../rows/sorted.js';
import { seenIds, type SeenIds } from './tables.js';

const PAGE_IDS = 1024;
const BRANCHES = 32;

/** Whether this user's event id was counted before. If not, it is remembered. */
export function isRepeatedId(
  rows: Rows,
  userId: string,
  id: string,
  arrivedAt: number,
  { retainIds }: Config,
): boolean {
  const hour = Math.ceil(arrivedAt / HOUR_MS);
  return isRepeatedHash(rows, userId, hashText(id), hour, hour - (retainIds?.ms ?? Infinity) / HOUR_MS - 1);
}

const pageKey = (userId: string, path: string) => `${path}:${userId}`;

/**
 * A user's ids fill one page. Once it is full, further ones go to the page below that their hash picks, and so on down,
 * so a busy user's event rewrites one page and never all of their ids.
 */
function isRepeatedHash(rows: Rows, userId: string, hash: number, hour: number, oldestHour: number): boolean {
  let withRoom: string | undefined;
  for (let path = '', rest = hash; ; path += (rest % BRANCHES).toString(BRANCHES), rest = Math.floor(rest / BRANCHES)) {
    const key = pageKey(userId, path);
    const page = rows.get(seenIds, key);
    if (page.hashes[lowerBound(page.hashes, hash)] === hash) return true;
    if (page.hashes.length < PAGE_IDS || page.hours.some((seen) => seen < oldestHour)) withRoom ??= key;
    if (page.overflowed) continue;
    if (withRoom) break;
    rows.edit(seenIds, key).overflowed = true;
  }
  const page = rows.edit(seenIds, withRoom);
  dropBefore(page, oldestHour);
  page.hours.splice(insertSorted(page.hashes, hash), 0, hour);
  return false;
}

function dropBefore(page: SeenIds, oldestHour: number): void {
  if (oldestHour < 0 || page.hours.every((seen) => seen >= oldestHour)) return;
  page.hashes = page.hashes.filter((_, i) => page.hours[i]! >= oldestHour);
  page.hours = page.hours.filter((seen) => seen >= oldestHour);
}

export function forgetIds(rows: Rows, userId: string, path = ''): void {
  if (rows.get(seenIds, pageKey(userId, path)).overflowed) {
    for (let branch = 0; branch < BRANCHES; branch++) forgetIds(rows, userId, path + branch.toString(BRANCHES));
  }
  rows.remove(seenIds, pageKey(userId, path));
}
