import type { Rows } from '../rows/rows.js';
import { purchasesRefunded } from './credit.js';
import { armKey, armSums, type Entry, type Exposure } from './tables.js';

/** What one person did in one test. */
export interface Outcome {
  armKey: string;
  clicked: boolean;
  bought: boolean;
  revenue: number;
}

/** The earliest exposure to each test. At one instant, the first arm by name. */
export function firstExposures(exposures: Exposure[]): Exposure[] {
  const inOrder = exposures.toSorted((a, b) => a[2] - b[2] || (a[1] < b[1] ? -1 : 1));
  return inOrder.filter(([experiment], place) => inOrder.findIndex(([other]) => other === experiment) === place);
}

/**
 * Every purchase within `windowMs` from a person's first exposure counts, credited or not: a list that only draws
 * clicks on what would have been bought anyway then shows no lift.
 */
export function outcomesOf(entries: Entry[], exposures: Exposure[], windowMs: number): Outcome[] {
  const refunded = purchasesRefunded(entries);
  return exposures.map(([experiment, arm, start]) => {
    const within = entries.filter(([time]) => time >= start && time < start + windowMs);
    return {
      armKey: armKey(experiment, arm),
      clicked: within.some((entry) => entry[2] === 'c' && entry[4] === experiment),
      bought: within.some((entry) => entry[2] === 'b'),
      revenue: netRevenue(within, refunded),
    };
  });
}

/** In whole thousandths. A refund counts only if its purchase is among these entries too. */
function netRevenue(entries: Entry[], refunded: Map<Entry, Entry>): number {
  const own = new Set(entries);
  let revenue = 0;
  for (const entry of entries) {
    if (entry[2] === 'b' || (entry[2] === 'r' && own.has(refunded.get(entry)!))) revenue += Math.round(entry[3]);
  }
  return revenue;
}

/** Adds a person to their arms, or with `sign` -1 takes them off. */
export function countOutcomes(rows: Rows, outcomes: Outcome[], sign: number): void {
  for (const { armKey: key, clicked, bought, revenue } of outcomes) {
    const sums = rows.edit(armSums, key);
    sums.users += sign;
    if (clicked) sums.clickers += sign;
    if (bought) sums.buyers += sign;
    sums.revenue += sign * revenue;
    sums.revenueSquares = String(BigInt(sums.revenueSquares) + BigInt(sign) * BigInt(revenue) ** 2n);
  }
}
