import { z } from 'zod';
import { timeOutput } from '../time.js';
import { placementName, strategyName } from './recommendations.js';

export const MAX_ARMS = 6;

/** Per user: whether they bought, what they spent less refunds, and whether they clicked a list of the test. */
export const METRICS = ['conversion', 'revenue', 'clicked'] as const;
export type Metric = (typeof METRICS)[number];

const arm = z.object({
  strategy: strategyName,
  weight: z.int().min(1).max(100).default(1).describe("The arm's share of the users, relative to the other arms."),
});

export const experimentInput = z.object({
  name: z.string().trim().min(1).max(200),
  arms: z.array(arm).min(2).max(MAX_ARMS).describe('The first is the control. They are named A, B, C and so on.'),
  placement: placementName.nullish().describe('Without it, the test covers every placement.'),
  metric: z.enum(METRICS).default('conversion').describe('The one measure that names a winner.'),
});
export type ExperimentInput = z.output<typeof experimentInput>;

export const experiment = z
  .object({
    id: z.string(),
    name: z.string(),
    arms: z.array(arm.extend({ name: z.string() })),
    placement: z.string().nullable(),
    metric: z.enum(METRICS),
    startedAt: timeOutput,
    stoppedAt: timeOutput.nullable(),
  })
  .meta({ id: 'Experiment' });
export type Experiment = z.infer<typeof experiment>;

export const estimate = z.object({
  value: z.number(),
  interval: z.object({ low: z.number(), high: z.number() }).nullable().describe('Null while there are too few users.'),
});
export type Estimate = z.infer<typeof estimate>;

export const metricReport = z.object({
  mean: estimate.describe('Per user. For `conversion` and `clicked` it is a share, from 0 to 1.'),
  difference: estimate.nullable().describe("This arm's mean less the control's. Null for the control."),
  lift: z.number().nullable().describe("The difference as a share of the control's mean."),
  verdict: z.enum(['better', 'worse', 'undecided']).nullable().describe('Against the control.'),
});
export type MetricReport = z.infer<typeof metricReport>;

export const armReport = arm.extend({
  name: z.string(),
  users: z.int().describe('Users who were shown, or clicked, a list of this arm before any other.'),
  conversion: metricReport,
  revenue: metricReport,
  clicked: metricReport,
});
export type ArmReport = z.infer<typeof armReport>;

export const experimentReport = experiment
  .extend({
    arms: z.array(armReport),
    confidence: z.number().describe('Of the intervals, over all looks together.'),
    winner: z.string().nullable().describe('The name of the arm that beats every other on `metric`.'),
    unbalanced: z.boolean().describe("The arms' sizes do not fit their weights, so the results may be biased."),
  })
  .meta({ id: 'ExperimentReport' });
export type ExperimentReport = z.infer<typeof experimentReport>;
