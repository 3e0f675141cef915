import { countOutcomes } from '../../jobs/results/outcomes.js';
import { armKey } from '../../jobs/results/tables.js';
import { MemoryRows } from '../../jobs/rows/memory-rows.js';
import { MONEY_SCALE } from '../../jobs/rows/money.js';
import { armOf } from '../../services/attribution/arms.js';
import { experimentReportOf } from '../../services/analytics/experiment-report.js';
import { Random } from '../../services/demo/random.js';

const DAYS = 30;
const DELAYS = [0, 0, 0, 1, 1, 2, 4];

/**
 * A month of one test, with its report at the end of each day. Users are split by the product's hash. One in twenty
 * buys (times the arm's lift), on that day or on one of the next few, for a log-normal amount; some buy again.
 */
export function simulate(id, { metric, lifts, usersPerDay }) {
  const random = new Random(id);
  const test = { id, metric, arms: lifts.map((lift, place) => ({ name: 'ABC'[place], weight: 1, lift })) };
  const rows = new MemoryRows();
  const purchasesByDay = Array.from({ length: DAYS }, () => []);
  const normal = () => Math.sqrt(-2 * Math.log(1 - random.next())) * Math.cos(2 * Math.PI * random.next());

  return purchasesByDay.map((purchases, day) => {
    for (let user = 0; user < usersPerDay; user++) {
      const { name, lift } = armOf(test, `u${day * usersPerDay + user}`);
      const outcome = { armKey: armKey(id, name), clicked: false, bought: false, revenue: 0 };
      countOutcomes(rows, [outcome], 1);
      for (let chance = 0.05 * lift; random.chance(chance); chance = 0.3) {
        purchasesByDay[day + random.pick(DELAYS)]?.push(outcome);
      }
    }
    for (const outcome of purchases) {
      countOutcomes(rows, [outcome], -1);
      outcome.bought = true;
      outcome.revenue += Math.round(30 * Math.exp(normal()) * MONEY_SCALE);
      countOutcomes(rows, [outcome], 1);
    }
    return experimentReportOf(rows, test);
  });
}
