import {
  audienceMoves,
  AUDIENCES,
  periodTotals,
  QUARTER_MS,
  quarterTotals,
  TOTAL,
} from '../../jobs/analytics/tables.js';
import type { Audience } from '../../jobs/analytics/tables.js';
import { dayPeriod, type DayRange } from '../../jobs/rows/periods.js';
import type { RowReader } from '../../jobs/rows/rows.js';
import { addSums, MONEY_SCALE, type Sums } from '../../jobs/rows/sums.js';
import type { FunnelStep, Headline, UserFigures } from '../../schema/api/analytics.js';
import { MINUTE_MS } from '../../schema/time.js';
import { lengthInDays, type Days } from './days.js';

export const money = (thousandths = 0): number => thousandths / MONEY_SCALE;

export function totalsOf(rows: RowReader, days: Days, range: DayRange): Sums {
  return days.periods(range).reduce<Sums>((sum, period) => addSums(sum, rows.get(periodTotals, period)), []);
}

/** Distinct users of each audience: see `audienceMoves`. */
function audiencesOf(rows: RowReader, days: Days, range: DayRange): (audience: Audience) => number {
  const users: Sums = [];
  const firstDay = range.from / MINUTE_MS;
  for (const period of days.periods(range)) {
    for (const [since, moves] of rows.get(audienceMoves, period)) if (Number(since) >= firstDay) addSums(users, moves);
  }
  return (audience) => users[Object.keys(AUDIENCES).indexOf(audience)] ?? 0;
}

function activeUsers(rows: RowReader, days: Days, range: DayRange, totals: Sums): number {
  return lengthInDays(range) === 1 ? (totals[TOTAL.userDays] ?? 0) : audiencesOf(rows, days, range)('active');
}

function toHeadline(totals: Sums, uv: number): Headline {
  return {
    events: totals[TOTAL.events] ?? 0,
    pv: totals[TOTAL.pv] ?? 0,
    uv,
    newUsers: totals[TOTAL.newUsers] ?? 0,
    orders: totals[TOTAL.orders] ?? 0,
    revenue: money(totals[TOTAL.revenue]),
    refunds: money(totals[TOTAL.refunds]),
  };
}

export function headlineOf(rows: RowReader, days: Days, range: DayRange): Headline {
  const totals = totalsOf(rows, days, range);
  return toHeadline(totals, activeUsers(rows, days, range, totals));
}

/** The day before the one in progress, for as long as that has lasted, to the end of the quarter hour. */
export function yesterdaySoFar(rows: RowReader, days: Days): { range: DayRange; headline: Headline } {
  const { from, to: end } = days.before(days.today);
  const to = Math.min(end, from + (Math.floor((days.now - days.today.from) / QUARTER_MS) + 1) * QUARTER_MS);
  const totals: Sums = [];
  for (const [quarter, sums] of rows.get(quarterTotals, dayPeriod(from))) {
    if (Number(quarter) * QUARTER_MS < to) addSums(totals, sums);
  }
  return { range: { from, to }, headline: toHeadline(totals, totals[TOTAL.userDays] ?? 0) };
}

export function userFiguresOf(rows: RowReader, days: Days, range: DayRange): UserFigures {
  const totals = totalsOf(rows, days, range);
  const reached = totalsOf(rows, days, { from: range.from, to: Math.min(range.to, days.today.to) });
  const active = activeUsers(rows, days, range, totals);
  const newUsers = totals[TOTAL.newUsers] ?? 0;
  return {
    active,
    newUsers,
    returning: active - newUsers,
    churned: reached[TOTAL.churned] ?? 0,
    wonBack: totals[TOTAL.wonBack] ?? 0,
  };
}

export function funnelOf(rows: RowReader, days: Days, range: DayRange): FunnelStep[] {
  const users = audiencesOf(rows, days, range);
  return [
    { action: 'view', users: users('viewed'), allUsers: users('viewed') },
    { action: 'cart', users: users('viewedCarted'), allUsers: users('carted') },
    { action: 'buy', users: users('viewedCartedBought'), allUsers: users('bought') },
  ];
}
