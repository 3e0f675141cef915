import { windowEnd } from '../../jobs/hot-list/windows.js';
import { GRAINS } from '../../schema/calendar.js';
import type { Config } from '../../schema/config/index.js';
import type { HotWindow } from '../../schema/config/jobs.js';
import { MINUTE_MS } from '../../schema/time.js';
import { dailyResults } from '../analytics/results.js';
import { readTraffic } from '../analytics/traffic.js';
import { reportWriter } from '../bootstrap/open.js';
import type { ReadStores, ReportColumn, ReportRow } from '../ports/stores.js';

const HOT_RANKS = 10;

type Columns = Record<string, ReportColumn['type']>;

/** Replaces the report tables in a MySQL database. Returns their numbers of rows. */
export async function writeReports(url: string, stores: ReadStores, config: Config): Promise<Record<string, number>> {
  const reports: Record<string, [Columns, AsyncIterable<ReportRow>]> = {
    traffic: [
      { grain: 'text', start: 'time', events: 'integer', pv: 'integer', uv: 'integer', new_users: 'integer' },
      trafficRows(stores),
    ],
    hot: [
      { window_size: 'text', window_end: 'time', place: 'integer', product_id: 'text', name: 'text', score: 'integer' },
      hotRows(stores, config),
    ],
    results: [
      {
        day: 'time',
        strategy: 'text',
        placement: 'text',
        impressions: 'integer',
        clicks: 'integer',
        purchases: 'integer',
        revenue: 'number',
      },
      resultRows(stores, config),
    ],
  };
  const writeReportTable = await reportWriter();
  const written: Record<string, number> = {};
  for (const [report, [columns, rows]] of Object.entries(reports)) {
    const table = `${config.prefix}report_${report}`;
    const definitions = Object.entries(columns).map(([name, type]) => ({ name, type }));
    written[table] = await writeReportTable(url, table, definitions, rows, config);
  }
  return written;
}

async function* trafficRows({ tables }: ReadStores): AsyncIterable<ReportRow> {
  for (const by of GRAINS) {
    for (const { start, events, pv, uv, newUsers } of await readTraffic(tables, { by }))
      yield [by, start, events, pv, uv, newUsers];
  }
}

async function* hotRows(stores: ReadStores, { hotWindows }: Config): AsyncIterable<ReportRow> {
  const { products } = await stores.catalogue.view();
  const busyMinutes = (await readTraffic(stores.tables, { by: 'minute' })).map(({ start }) => start);
  const streamTime = await stores.live.streamTime();
  for (const window of hotWindows) {
    for (const end of busyWindowEnds(window, busyMinutes, streamTime ?? 0)) {
      for (const [i, [id, score]] of (await stores.live.hot(window, end, HOT_RANKS)).entries()) {
        yield [window.name, end, i + 1, id, products.get(id)?.name, score];
      }
    }
  }
}

/** The end of each window, up to the current one, that overlaps a minute with events. */
function* busyWindowEnds(window: HotWindow, busyMinutes: number[], streamTime: number): Iterable<number> {
  let end = 0;
  for (const minute of busyMinutes) {
    const last = Math.min(minute + MINUTE_MS + window.sizeMs, windowEnd(window, streamTime));
    for (end = Math.max(end, windowEnd(window, minute)); end <= last; end += window.slideMs) yield end;
  }
}

async function* resultRows(stores: ReadStores, config: Config): AsyncIterable<ReportRow> {
  for await (const { start, strategy, placement, impressions, clicks, purchases, revenue } of dailyResults(
    stores,
    config,
  )) {
    yield [Date.parse(start), strategy, placement, impressions, clicks, purchases, revenue];
  }
}
