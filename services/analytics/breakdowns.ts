import { breakdowns, MONEY, TOTAL } from '../../jobs/analytics/tables.js';
import { FURTHER_CATEGORIES } from '../../jobs/facets.js';
import { moneyIn } from '../../jobs/rows/money.js';
import { hourPeriod, type DayRange } from '../../jobs/rows/periods.js';
import type { RowReader } from '../../jobs/rows/rows.js';
import { addSums, type Sums } from '../../jobs/rows/sums.js';
import type { Activity, Breakdown, BreakdownItem, HotValues, HotValuesQuery } from '../../schema/api/analytics.js';
import { HOUR_MS, isoTime } from '../../schema/time.js';
import { isoRange, type Days } from './days.js';
import { totalsOf } from './figures.js';

function toActivity(sums: Sums): Activity {
  return {
    events: sums[TOTAL.events] ?? 0,
    pv: sums[TOTAL.pv] ?? 0,
    carts: sums[TOTAL.carts] ?? 0,
    purchases: sums[TOTAL.purchases] ?? 0,
    revenue: moneyIn(sums, MONEY.revenue),
  };
}

const toItem = ([value, sums]: [string, Sums]): BreakdownItem => ({ value, ...toActivity(sums) });

export function breakdownOf(rows: RowReader, days: Days, range: DayRange, by: string, limit: number): Breakdown {
  const periods = days.periods(range);
  const { items, total, cutAt } = breakdowns.read(rows, by, periods, limit);
  const other = items.reduce((rest, [, sums]) => addSums(rest, sums, -1), [...total]);
  const none = addSums(totalsOf(rows, days, range), total, -1);
  if (by === 'category') addSums(none, breakdowns.total(rows, FURTHER_CATEGORIES, periods));
  return { ...isoRange(range), by, items: items.map(toItem), other: toActivity(other), none: toActivity(none), cutAt };
}

/** Windows end on the first whole hour after `at`, as the products' hot lists do. */
export function hotValuesOf(rows: RowReader, { by, hours, limit }: HotValuesQuery, at: number): HotValues {
  const end = (Math.floor(at / HOUR_MS) + 1) * HOUR_MS;
  const ranked = (until: number, most: number) => {
    const periods = Array.from({ length: hours }, (_, i) => hourPeriod(until - (i + 1) * HOUR_MS));
    return breakdowns.read(rows, by, periods, most);
  };
  const ranks = new Map(ranked(end - HOUR_MS, Infinity).items.map(([value], place) => [value, place + 1]));
  const { items, cutAt } = ranked(end, limit);
  return {
    start: isoTime(end - hours * HOUR_MS),
    end: isoTime(end),
    items: items.map((item) => ({ ...toItem(item), previousRank: ranks.get(item[0]) ?? null })),
    cutAt,
  };
}
