import { armKey, armSums, type ArmSums } from '../../jobs/results/tables.js';
import type { RowReader } from '../../jobs/rows/rows.js';
import { MONEY_SCALE } from '../../jobs/rows/money.js';
import type {
  Estimate,
  Experiment,
  ExperimentReport,
  Metric,
  MetricReport,
} from '../../schema/api/analytics-experiments.js';
import { amountSample, boundary, estimateOf, shareSample, type Sample } from './intervals.js';

const ALPHA = 0.05;
const IMBALANCE_ALPHA = 0.001;

function samplesOf({ users, clickers, buyers, revenue, revenueSquares }: ArmSums): Record<Metric, Sample> {
  return {
    conversion: shareSample(users, buyers),
    revenue: amountSample(users, buyers, revenue / MONEY_SCALE, Number(revenueSquares) / MONEY_SCALE ** 2),
    clicked: shareSample(users, clickers),
  };
}

function verdictOf({ interval }: Estimate): MetricReport['verdict'] {
  if (interval && interval.low > 0) return 'better';
  return interval && interval.high < 0 ? 'worse' : 'undecided';
}

/** A winner is picked from comparisons of every two arms, so those share ALPHA among them (Bonferroni). */
export function experimentReportOf(rows: RowReader, experiment: Experiment): ExperimentReport {
  const { id, arms, metric: deciding } = experiment;
  const samples = arms.map(({ name }) => samplesOf(rows.get(armSums, armKey(id, name))));
  const pairAlpha = ALPHA / ((arms.length * (arms.length - 1)) / 2);
  const compare = (metric: Metric, a: number, b: number) =>
    estimateOf(pairAlpha, samples[a]![metric], samples[b]![metric]);

  const report = (metric: Metric, arm: number): MetricReport => {
    const mean = estimateOf(ALPHA, samples[arm]![metric]);
    if (mean.interval && metric !== 'revenue') {
      mean.interval = { low: Math.max(0, mean.interval.low), high: Math.min(1, mean.interval.high) };
    }
    if (arm === 0) return { mean, difference: null, lift: null, verdict: null };
    const difference = compare(metric, arm, 0);
    const control = samples[0]![metric].mean;
    return { mean, difference, lift: control > 0 ? difference.value / control : null, verdict: verdictOf(difference) };
  };

  const users = samples.map(({ conversion }) => conversion.users);
  const winner = arms.find((_, a) => arms.every((__, b) => a === b || verdictOf(compare(deciding, a, b)) === 'better'));
  return {
    ...experiment,
    arms: arms.map((arm, place) => ({
      ...arm,
      users: users[place]!,
      conversion: report('conversion', place),
      revenue: report('revenue', place),
      clicked: report('clicked', place),
    })),
    confidence: 1 - ALPHA,
    winner: winner?.name ?? null,
    unbalanced: isUnbalanced(users, arms),
  };
}

/** Whether some arm's number of users is further from its weight's share than chance explains. */
function isUnbalanced(users: number[], arms: Experiment['arms']): boolean {
  const allUsers = users.reduce((sum, count) => sum + count);
  const allWeight = arms.reduce((sum, { weight }) => sum + weight, 0);
  return arms.some(({ weight }, place) => {
    const share = weight / allWeight;
    const allowed = boundary(allUsers, IMBALANCE_ALPHA / arms.length) * Math.sqrt(allUsers * share * (1 - share));
    return Math.abs(users[place]! - allUsers * share) > allowed;
  });
}
