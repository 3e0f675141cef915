import type { Calendar } from '../../schema/calendar.js';
import { periodsAt } from '../rows/periods.js';
import type { Rows } from '../rows/rows.js';
import { addSums, isZero, sumsAt, type Sums } from '../rows/sums.js';
import { listResults, RESULT, RESULT_WIDTH, splitSpot } from './tables.js';

/** What a batch adds to the results, by day and spot. */
export class ResultChanges {
  readonly #days = new Map<number, Map<string, Sums>>();

  constructor(private readonly calendar: Calendar) {}

  add(time: number, spot: string, figure: Exclude<keyof typeof RESULT, 'weight'>, amount: number): void {
    const { day } = this.calendar.buckets(time);
    if (!this.#days.has(day)) this.#days.set(day, new Map());
    const sums = sumsAt(this.#days.get(day)!, spot, RESULT_WIDTH);
    sums[RESULT[figure]]! += amount;
    if (figure === 'impressions' || figure === 'clicks') sums[RESULT.weight]! += amount;
  }

  store(rows: Rows): void {
    for (const [day, all] of this.#days) {
      const spots = new Map([...all].filter(([, amounts]) => !isZero(amounts)));
      const strategies = new Map<string, Sums>();
      for (const [spot, amounts] of spots) addSums(sumsAt(strategies, splitSpot(spot).strategy), amounts);
      for (const period of spots.size ? periodsAt(this.calendar, day) : []) {
        listResults.add(rows, 'spot', period, spots);
        listResults.add(rows, 'strategy', period, strategies);
      }
    }
  }
}
