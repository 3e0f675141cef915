import { z } from 'zod';
import { GRAINS } from '../calendar.js';
import { product } from '../catalogue.js';
import { idText } from '../id.js';
import { timeInput, timeOutput } from '../time.js';
import { filterParameter } from './filters.js';
import { limitParameter, listOf, pageQuery } from './lists.js';

export const hotQuery = pageQuery.extend({
  window: z.string().optional().describe('The size of a configured window; by default the first, `1h`.'),
  at: timeInput.optional().describe('By default stream time.'),
  limit: limitParameter(10),
  filter: filterParameter,
});

export const hotReply = listOf(z.object({ productId: z.string(), score: z.int(), product: product.nullable() })).extend(
  {
    window: z.string(),
    start: timeOutput,
    end: timeOutput,
  },
);
export type HotReply = z.infer<typeof hotReply>;

export const statsReply = z.object({
  events: z.int(),
  rejected: z.int(),
  late: z.int(),
  deadLetters: z.int().describe('Records that a job threw on and skipped, counted once for each such job.'),
  lastHour: z.int().describe('Events that arrived in this minute or the 59 before.'),
  lag: z.int().describe('Events accepted but not yet applied by every job.'),
  lags: z.record(z.string(), z.int()).describe('The same for each job.'),
  streamTime: timeOutput.nullable().describe('The newest event time; null before the first event.'),
  firstTime: timeOutput.nullable(),
});
export type StatsReply = z.infer<typeof statsReply>;

export const trafficQuery = pageQuery.extend({
  by: z.enum(GRAINS).default('hour'),
  from: timeInput.optional(),
  to: timeInput.optional(),
  channel: idText.optional(),
  limit: limitParameter(1000),
});

export const trafficList = listOf(
  z.object({ start: timeOutput, events: z.int(), pv: z.int(), uv: z.int(), newUsers: z.int() }),
);
export type TrafficList = z.infer<typeof trafficList>;

export const healthReply = z.object({ status: z.literal('ok') });
export const readyReply = healthReply.extend({ stores: z.array(z.string()) });
