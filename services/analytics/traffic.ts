import { traffic, trafficKey, TRAFFIC_PAGE_MS, totals, ALL_CHANNELS } from '../../jobs/log-import/tables.js';
import type { RowReader } from '../../jobs/rows/rows.js';
import type { Grain } from '../../schema/calendar.js';
import { DAY_MS, HOUR_MS } from '../../schema/time.js';
import type { Tables } from '../ports/stores.js';

const PAGES_AT_ONCE = 96;
const LONGEST_DAY_MS = DAY_MS + 2 * HOUR_MS;

export interface TrafficBucket {
  start: number;
  events: number;
  pv: number;
  uv: number;
  newUsers: number;
}

export interface TrafficRange {
  by: Grain;
  from?: number;
  to?: number;
  channel?: string;
}

/** The buckets that start in `[from, to)` and hold an event, oldest first, at most `limit`. */
export async function readTraffic(tables: Tables, range: TrafficRange, limit = Infinity): Promise<TrafficBucket[]> {
  const { by, from = 0, to = Infinity, channel = ALL_CHANNELS } = range;
  const { firstTime, streamTime } = await tables.read((rows) => ({ ...rows.get(totals, 0) }));
  if (firstTime === null || streamTime === null) return [];
  const first = Math.max(from, firstTime - 32 * DAY_MS);
  const last = Math.min(to - 1, streamTime);

  const isFine = by === 'minute' || by === 'hour';
  const pages = isFine ? await pagesOfBusyDays(tables, channel, by, first, last) : pagesBetween(by, first, last);

  const buckets: TrafficBucket[] = [];
  for (let at = 0; at < pages.length && buckets.length < limit; at += PAGES_AT_ONCE) {
    const found = await tables.read((rows) => bucketsIn(rows, channel, by, pages.slice(at, at + PAGES_AT_ONCE)));
    buckets.push(...found.filter(({ start }) => start >= from && start < to));
  }
  return buckets.slice(0, limit);
}

/** Only days with events are opened, so that years of a sparse log cost little. */
async function pagesOfBusyDays(tables: Tables, channel: string, grain: Grain, first: number, last: number) {
  const dayPages = pagesBetween('day', first - LONGEST_DAY_MS, last);
  const days = await tables.read((rows) => bucketsIn(rows, channel, 'day', dayPages));
  const pagesOf = (day: number) => pagesBetween(grain, Math.max(first, day), Math.min(last, day + LONGEST_DAY_MS));
  return [...new Set(days.flatMap(({ start }) => pagesOf(start)))];
}

/** The start of each page of rows that overlaps `[first, last]`. */
function pagesBetween(grain: Grain, first: number, last: number): number[] {
  const pageMs = TRAFFIC_PAGE_MS[grain];
  const firstPage = Math.floor(first / pageMs);
  return Array.from({ length: Math.floor(last / pageMs) - firstPage + 1 }, (_, i) => (firstPage + i) * pageMs);
}

function bucketsIn(rows: RowReader, channel: string, grain: Grain, pages: number[]): TrafficBucket[] {
  return pages
    .flatMap((page) => [...rows.get(traffic, trafficKey(channel, grain, page))])
    .map(([start, [events, pv, uv, newUsers]]) => ({ start: Number(start), events, pv, uv, newUsers }))
    .sort((a, b) => a.start - b.start);
}
