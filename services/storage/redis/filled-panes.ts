import { paneKey, paneSizes } from '../../../jobs/hot-list/tables.js';
import { ALL_CHANNELS, totals, traffic, TRAFFIC_PAGE_MS, trafficKey } from '../../../jobs/log-import/tables.js';
import { Calendar } from '../../../schema/calendar.js';
import type { Tables } from '../../ports/stores.js';
import { chunksOf } from '../calls/server-calls.js';

const PANES_PER_READ = 1000;

function multiplesCovering(stepMs: number, first: number, last: number): number[] {
  const from = Math.floor(first / stepMs);
  return Array.from({ length: Math.floor(last / stepMs) - from + 1 }, (_, i) => (from + i) * stepMs);
}

/** The start of every pane with events. Only days with traffic are searched, so one event dated 1970 costs little. */
export async function* filledPanes(
  tables: Pick<Tables, 'read'>,
  slideMs: number,
  timeZone: string,
): AsyncGenerator<number[]> {
  const calendar = Calendar.of(timeZone);
  const days = await tables.read((rows) => {
    const { firstTime, streamTime } = rows.get(totals, 0);
    if (firstTime === null || streamTime === null) return [];
    const pages = multiplesCovering(TRAFFIC_PAGE_MS.day, calendar.buckets(firstTime).day, streamTime);
    return pages.flatMap((page) => [...rows.get(traffic, trafficKey(ALL_CHANNELS, 'day', page)).keys()].map(Number));
  });
  for (const day of days) {
    for (const starts of chunksOf(multiplesCovering(slideMs, day, calendar.next('day', day) - 1), PANES_PER_READ)) {
      yield await tables.read((rows) => starts.filter((start) => rows.get(paneSizes, paneKey(slideMs, start)).events));
    }
  }
}
