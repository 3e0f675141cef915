import type { Rows } from '../rows/rows.js';
import { armKey, armSums, type Entry, type Exposure, type AttributionState } from './tables.js';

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
export function outcomesOf({ entries, exposures = [] }: AttributionState, windowMs: number): Outcome[] {
  return exposures.map(([experiment, arm, start]) => {
    const within = entries.filter(([time]) => time >= start && time < start + windowMs);
    return {
      armKey: armKey(experiment, arm),
      clicked: within.some((entry) => entry[2] === 'c' && entry[4] === experiment),
      bought: within.some((entry) => entry[2] === 'b'),
      revenue: netRevenue(within),
    };
  });
}

/** A refund counts only if it follows a purchase of its product among these entries. */
function netRevenue(entries: Entry[]): number {
  const firstBought = new Map<string, number>();
  for (const [time, productId, kind] of entries) {
    if (kind === 'b') firstBought.set(productId, Math.min(time, firstBought.get(productId) ?? time));
  }
  let revenue = 0;
  for (const [time, productId, kind, amount] of entries) {
    if (kind !== 'c' && time >= (firstBought.get(productId) ?? Infinity)) revenue += amount;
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
