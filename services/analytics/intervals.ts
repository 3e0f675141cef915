import type { Estimate } from '../../schema/api/analytics-experiments.js';

/** One measure over an arm's users. */
export interface Sample {
  users: number;
  mean: number;
  /** Of one user's value. Undefined while too few users have one for the normal approximation to hold. */
  variance: number | undefined;
}

const LEAST_USERS = 100;
const LEAST_BUYERS = 20;

/** The intervals are tightest near this many users. They are valid at any number. */
const TUNED_FOR_USERS = 10_000;

/** The variance is taken as if two more users had said yes and two more no (Agresti and Coull), so it is never 0. */
export function shareSample(users: number, successes: number): Sample {
  const share = (successes + 2) / (users + 4);
  return { users, mean: users && successes / users, variance: users < LEAST_USERS ? undefined : share * (1 - share) };
}

export function amountSample(users: number, buyers: number, sum: number, squares: number): Sample {
  const mean = users && sum / users;
  const variance = (squares - sum * mean) / (users - 1);
  return {
    users,
    mean,
    variance: users >= LEAST_USERS && buyers >= LEAST_BUYERS && variance > 0 ? variance : undefined,
  };
}

/**
 * How many standard errors wide, either side, an interval must be to hold at every look with probability 1 - alpha.
 * This is the normal-mixture boundary, as an asymptotic confidence sequence:
 *   sqrt((1 + 1/(nρ²)) · 2 ln(sqrt(1 + nρ²) / α)),  with ρ² = (-2 ln α + ln(1 - 2 ln α)) / TUNED_FOR_USERS.
 */
export function boundary(users: number, alpha: number): number {
  const spread = (users * (-2 * Math.log(alpha) + Math.log(1 - 2 * Math.log(alpha)))) / TUNED_FOR_USERS;
  return Math.sqrt((1 + 1 / spread) * 2 * Math.log(Math.sqrt(1 + spread) / alpha));
}

/** The mean of `sample`, less that of `baseline` if there is one. */
export function estimateOf(alpha: number, sample: Sample, baseline?: Sample): Estimate {
  const value = sample.mean - (baseline?.mean ?? 0);
  let users = 0;
  let squaredError = 0;
  for (const arm of baseline ? [sample, baseline] : [sample]) {
    if (arm.variance === undefined) return { value, interval: null };
    users += arm.users;
    squaredError += arm.variance / arm.users;
  }
  const margin = boundary(users, alpha) * Math.sqrt(squaredError);
  return { value, interval: { low: value - margin, high: value + margin } };
}
