import { fieldNamed } from '../../jobs/facets.js';
import type { DayRange } from '../../jobs/rows/periods.js';
import type { RowReader } from '../../jobs/rows/rows.js';
import type { Results, ResultsQuery } from '../../schema/api/analytics-results.js';
import type * as api from '../../schema/api/analytics.js';
import { BUILT_IN_FIELDS } from '../../schema/config/analytics.js';
import type { Config } from '../../schema/config/index.js';
import { quote, UsageError } from '../../schema/errors.js';
import { DAY_MS, isoTime } from '../../schema/time.js';
import type { Stores } from '../ports/stores.js';
import { breakdownOf, hotValuesOf } from './breakdowns.js';
import { Days, isoRange } from './days.js';
import { funnelOf, headlineOf, unconvertedOf, userFiguresOf } from './figures.js';
import { resultsOf, totalResultOf } from './results.js';

/** The dashboard's reports. Each reads a bounded number of rows, however long its range or large the log. */
export class Reports {
  constructor(
    private readonly stores: Pick<Stores, 'tables' | 'live'>,
    private readonly config: Config,
  ) {}

  overview(query: api.SeriesQuery): Promise<api.Overview> {
    return this.#read(query, (rows, days, range) => {
      const earlier = days.before(range);
      return {
        ...isoRange(range),
        current: headlineOf(rows, days, range),
        before: { ...isoRange(earlier), ...headlineOf(rows, days, earlier) },
        unconverted: unconvertedOf(rows, days, range),
        ...seriesOf(days, range, query, (bucket) => headlineOf(rows, days, bucket)),
      };
    });
  }

  users(query: api.SeriesQuery): Promise<api.UserReport> {
    return this.#read(query, (rows, days, range) => ({
      ...isoRange(range),
      churnDays: this.config.churnAfter.ms / DAY_MS,
      current: userFiguresOf(rows, days, range),
      before: userFiguresOf(rows, days, days.before(range)),
      ...seriesOf(days, range, query, (bucket) => userFiguresOf(rows, days, bucket)),
    }));
  }

  funnel(query: api.RangeQuery): Promise<api.Funnel> {
    return this.#read(query, (rows, days, range) => ({ ...isoRange(range), items: funnelOf(rows, days, range) }));
  }

  fields(): api.BreakdownFields {
    return { items: [...BUILT_IN_FIELDS, ...this.config.breakdownFields], timeZone: this.config.timeZone };
  }

  async breakdown(query: api.BreakdownQuery): Promise<api.Breakdown> {
    const field = fieldNamed(query.by, this.config.breakdownFields);
    if (!field) {
      const known = this.fields().items.join(', ');
      throw new UsageError(`by: ${quote(query.by)} is not counted; use ${known}, or add it to breakdownFields`);
    }
    return this.#read(query, (rows, days, range) => breakdownOf(rows, days, range, field, query.limit));
  }

  hot(query: api.HotValuesQuery): Promise<api.HotValues> {
    return this.#read({}, (rows, days) => hotValuesOf(rows, query, query.at ?? days.now));
  }

  results(query: ResultsQuery): Promise<Results> {
    return this.#read(query, (rows, days, range) => ({
      ...resultsOf(rows, days, range, query.limit),
      series: seriesOf(days, range, query, (bucket) => totalResultOf(rows, days, bucket)),
      creditWindow: this.config.creditWindow.text,
    }));
  }

  async #read<Report>(query: api.RangeQuery, make: (rows: RowReader, days: Days, range: DayRange) => Report) {
    const days = new Days(this.config, await this.stores.live.streamTime());
    const range = days.range(query);
    return this.stores.tables.read((rows) => make(rows, days, range));
  }
}

function seriesOf<Figures>(days: Days, range: DayRange, query: api.SeriesQuery, figures: (of: DayRange) => Figures) {
  const { by, buckets } = days.series(range, query.by);
  return { by, items: buckets.map((bucket) => ({ start: isoTime(bucket.from), ...figures(bucket) })) };
}
