import * as tables from '../../jobs/analytics/tables.js';
import { AUDIENCES, MONEY, TOTAL, type Audience } from '../../jobs/analytics/tables.js';
import { moneyIn, roundMoney } from '../../jobs/rows/money.js';
import { addDays, hourPeriod, QUARTER_MS, type DayRange } from '../../jobs/rows/periods.js';
import type { RowReader } from '../../jobs/rows/rows.js';
import { addAllSums, addSums, type Sums } from '../../jobs/rows/sums.js';
import type { FunnelStep, Headline, Overview, UserFigures } from '../../schema/api/analytics.js';
import { HOUR_MS, MINUTE_MS } from '../../schema/time.js';
import { lengthInDays, type Days, type Stretch } from './days.js';

export function totalsOf(rows: RowReader, days: Days, stretch: Stretch): Sums {
  const sums = days
    .periods(stretch)
    .reduce<Sums>((sum, period) => addSums(sum, rows.get(tables.periodTotals, period)), []);
  return days.cut(sums, stretch, (period) => rows.get(tables.quarterTotals, period));
}

/** Distinct users of each audience: see `audienceMoves`. */
function audiencesOf(rows: RowReader, days: Days, range: DayRange): (audience: Audience) => number {
  const users: Sums = [];
  const firstDay = range.from / MINUTE_MS;
  for (const period of days.periods(range)) {
    for (const [since, moves] of rows.get(tables.audienceMoves, period))
      if (Number(since) >= firstDay) addSums(users, moves);
  }
  return (audience) => users[Object.keys(AUDIENCES).indexOf(audience)] ?? 0;
}

function activeUsers(rows: RowReader, days: Days, stretch: Stretch, totals: Sums): number {
  if (lengthInDays(stretch) === 1) return totals[TOTAL.userDays] ?? 0;
  const { from, to, until = to } = stretch;
  const byDayEnd = audiencesOf(rows, days, stretch)('active');
  if (until === to) return byDayEnd;

  // Those of the whole days, and those of the last day who were not among them. Gaps that are too long to be kept
  // make this too many, but never more than the whole last day would.
  const whole = { from, to: addDays(days.calendar, to, -1) };
  let people = audiencesOf(rows, days, whole)('active');
  people += totalsOf(rows, days, { from: whole.to, to, until })[TOTAL.userDays] ?? 0;
  for (let hour = whole.to - (whole.to % HOUR_MS); hour < until; hour += HOUR_MS) {
    for (const [quarter, byGap] of rows.get(tables.returnGaps, hourPeriod(hour))) {
      const start = Number(quarter) * QUARTER_MS;
      if (start >= whole.to && start < until) for (const some of byGap.slice(0, lengthInDays(whole))) people -= some;
    }
  }
  return Math.min(people, byDayEnd);
}

export function headlineOf(rows: RowReader, days: Days, stretch: Stretch): Headline {
  const totals = totalsOf(rows, days, stretch);
  const [revenue, refunds] = [moneyIn(totals, MONEY.revenue), moneyIn(totals, MONEY.refunds)];
  const orders = totals[TOTAL.orders] ?? 0;
  const converted = orders - (totals[TOTAL.unconvertedOrders] ?? 0);
  return {
    events: totals[TOTAL.events] ?? 0,
    pv: totals[TOTAL.pv] ?? 0,
    uv: activeUsers(rows, days, stretch, totals),
    newUsers: totals[TOTAL.newUsers] ?? 0,
    orders,
    revenue,
    refunds,
    estimated: moneyIn(totals, MONEY.estimated),
    averageOrderValue: converted > 0 ? roundMoney(roundMoney(revenue + refunds) / converted) : null,
  };
}

export function unconvertedOf(rows: RowReader, days: Days, range: DayRange): Overview['unconverted'] {
  const byCurrency = new Map<string, Sums>();
  for (const period of days.periods(range)) addAllSums(byCurrency, rows.get(tables.unconvertedTotals, period));
  return [...byCurrency.keys()]
    .sort()
    .map((currency) => ({ currency, revenue: moneyIn(byCurrency.get(currency)!, tables.UNCONVERTED) }))
    .filter(({ revenue }) => revenue);
}

export function userFiguresOf(rows: RowReader, days: Days, range: Stretch): UserFigures {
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
