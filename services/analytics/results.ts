import { MONEY } from '../../jobs/analytics/tables.js';
import { listResults, quarterResults, RESULT, RESULT_REVENUE, splitSpot } from '../../jobs/results/tables.js';
import { moneyIn } from '../../jobs/rows/money.js';
import { dayPeriod, type DayRange } from '../../jobs/rows/periods.js';
import type { RowReader } from '../../jobs/rows/rows.js';
import { addSums, isZero, type Sums } from '../../jobs/rows/sums.js';
import type { DailyResult, ResultFigures, Results } from '../../schema/api/analytics-results.js';
import type { Config } from '../../schema/config/index.js';
import { isoTime } from '../../schema/time.js';
import type { Stores } from '../ports/stores.js';
import { Days, isoRange, type Stretch } from './days.js';
import { totalsOf } from './figures.js';

function toFigures(sums: Sums): ResultFigures {
  return {
    impressions: sums[RESULT.impressions] ?? 0,
    clicks: sums[RESULT.clicks] ?? 0,
    purchases: sums[RESULT.purchases] ?? 0,
    revenue: moneyIn(sums, RESULT_REVENUE),
  };
}

function spotsOf(rows: RowReader, periods: string[], limit: number) {
  const { items, total, cutAt } = listResults.read(rows, 'spot', periods, limit);
  return {
    items: items.map(([spot, sums]) => ({ ...splitSpot(spot), ...toFigures(sums) })),
    other: toFigures(items.reduce((rest, [, sums]) => addSums(rest, sums, -1), [...total])),
    cutAt,
  };
}

export function totalResultOf(rows: RowReader, days: Days, stretch: Stretch): ResultFigures {
  const sums = listResults.total(rows, 'strategy', days.periods(stretch));
  return toFigures(days.cut(sums, stretch, (period) => rows.get(quarterResults, period)));
}

export function resultsOf(
  rows: RowReader,
  days: Days,
  range: DayRange,
  limit: number,
): Omit<Results, 'creditWindow' | 'series'> {
  const periods = days.periods(range);
  const { items, total } = listResults.read(rows, 'strategy', periods, Infinity);
  return {
    ...isoRange(range),
    total: toFigures(total),
    before: totalResultOf(rows, days, days.before(range)),
    shopRevenue: moneyIn(totalsOf(rows, days, range), MONEY.revenue),
    strategies: items.map(([strategy, sums]) => ({ strategy, ...toFigures(sums) })),
    ...spotsOf(rows, periods, limit),
  };
}

/**
 * The results of every day, oldest first, by strategy and placement. On a day with too many placements to rank, the
 * small ones come as one row with an empty strategy, so that the rows still add up to the total.
 */
export async function* dailyResults({ tables }: Pick<Stores, 'tables'>, config: Config): AsyncIterable<DailyResult> {
  const days = new Days(config, null);
  const { buckets } = days.series(days.range({ from: '1969-12-01', to: days.today.to + 1 }), 'month');
  const months = await tables.read((rows) =>
    buckets.filter((month) => !isZero(listResults.total(rows, 'strategy', days.periods(month)))),
  );
  for (const month of months) {
    yield* await tables.read((rows) =>
      days.series(month, 'day').buckets.flatMap(({ from }) => {
        const { items, other, cutAt } = spotsOf(rows, [dayPeriod(from)], Infinity);
        if (cutAt !== null) items.push({ strategy: '', placement: null, ...other });
        return items.map((item) => ({ start: isoTime(from), ...item }));
      }),
    );
  }
}
