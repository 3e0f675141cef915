import type { Calendar } from '../../schema/calendar.js';
import { addMoney, MONEY_SCALE } from '../rows/money.js';
import { dayPeriod, periodsAt, QUARTER_MS } from '../rows/periods.js';
import type { Rows } from '../rows/rows.js';
import { addAllSums, addSums, isZero, sumsAt, type Sums } from '../rows/sums.js';
import { listResults, quarterResults, RESULT, RESULT_REVENUE, RESULT_WIDTH, splitSpot } from './tables.js';

/** What a batch adds to the results, by day and spot. */
export class ResultChanges {
  readonly #days = new Map<number, { spots: Map<string, Sums>; quarters: Map<string, Sums> }>();

  constructor(private readonly calendar: Calendar) {}

  add(time: number, spot: string, figure: Exclude<keyof typeof RESULT, 'weight'>, amount: number): void {
    for (const sums of this.#sumsOf(time, spot)) {
      sums[RESULT[figure]]! += amount;
      if (figure !== 'purchases') sums[RESULT.weight]! += amount;
    }
  }

  addRevenue(time: number, spot: string, thousandths: number, sign: number): void {
    for (const sums of this.#sumsOf(time, spot)) addMoney(sums, RESULT_REVENUE, thousandths / MONEY_SCALE, sign);
  }

  store(rows: Rows): void {
    for (const [day, all] of this.#days) {
      const [spots, quarters] = [changed(all.spots), changed(all.quarters)];
      if (quarters.size) addAllSums(rows.edit(quarterResults, dayPeriod(day)), quarters);
      const strategies = new Map<string, Sums>();
      for (const [spot, amounts] of spots) addSums(sumsAt(strategies, splitSpot(spot).strategy), amounts);
      for (const period of spots.size ? periodsAt(this.calendar, day) : []) {
        listResults.add(rows, 'spot', period, spots);
        listResults.add(rows, 'strategy', period, strategies);
      }
    }
  }

  #sumsOf(time: number, spot: string): Sums[] {
    const { day } = this.calendar.buckets(time);
    if (!this.#days.has(day)) this.#days.set(day, { spots: new Map(), quarters: new Map() });
    const { spots, quarters } = this.#days.get(day)!;
    return [sumsAt(spots, spot, RESULT_WIDTH), sumsAt(quarters, String(Math.floor(time / QUARTER_MS)), RESULT_WIDTH)];
  }
}

const changed = (all: Map<string, Sums>) => new Map([...all].filter(([, amounts]) => !isZero(amounts)));
