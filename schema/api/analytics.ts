import { z } from 'zod';
import { readTime, timeInput, timeOutput } from '../time.js';
import { limitParameter } from './lists.js';

export const MAX_RANGE_DAYS = 36_600;
/** A longer range has its series by month. */
export const MAX_DAILY_ITEMS = 400;
export const MAX_HOT_HOURS = 48;

/** A date stays text until the zone is known. */
const rangeBound = z.string().transform((input, context) => {
  const ms = readTime(input);
  if (ms !== undefined) return /^\d{4}-\d\d-\d\d$/.test(input) ? input : ms;
  context.issues.push({ code: 'custom', message: 'must be a date, ISO 8601 or an epoch time, from 1970 on', input });
  return z.NEVER;
});

export const rangeQuery = z.object({
  from: rangeBound.optional().describe('An instant, or a date in the configured zone. Default: 7 days before `to`.'),
  to: rangeBound.optional().describe("Not included. Default: the end of stream time's day."),
});
export type RangeQuery = z.output<typeof rangeQuery>;

/** The whole local days that a reply covers: those that overlap the range asked for. */
export const range = z.object({ from: timeOutput, to: timeOutput });

export const seriesQuery = rangeQuery.extend({
  by: z.enum(['day', 'month']).optional().describe(`Default: \`day\`, for up to ${MAX_DAILY_ITEMS} days.`),
});
export type SeriesQuery = z.output<typeof seriesQuery>;

export const seriesOf = <Figures extends z.ZodRawShape>(figures: z.ZodObject<Figures>) => ({
  by: z.enum(['day', 'month']),
  items: z.array(figures.extend({ start: timeOutput })).describe('Every bucket, empty ones too, cut to the range.'),
});

export const headline = z.object({
  events: z.int(),
  pv: z.int(),
  uv: z.int().describe('Distinct people, exact.'),
  newUsers: z.int(),
  orders: z.int(),
  revenue: z.number().describe('Purchases less refunds.'),
  refunds: z.number(),
  estimated: z.number().describe('The part of the purchases that came with no `value`.'),
  averageOrderValue: z.number().nullable().describe('Before refunds. Null with no orders.'),
});
export type Headline = z.infer<typeof headline>;

export const overview = range
  .extend({
    current: headline,
    before: headline
      .extend(range.shape)
      .describe('As many days, just before. For a range in progress, as much of them as has passed of it.'),
    unconverted: z
      .array(z.object({ currency: z.string(), revenue: z.number() }))
      .describe('Amounts in currencies that have no rate. They are in no other figure.'),
    ...seriesOf(headline),
  })
  .meta({ id: 'Overview' });
export type Overview = z.infer<typeof overview>;

export const userFigures = z.object({
  active: z.int().describe('Distinct users: `newUsers` plus `returning`.'),
  newUsers: z.int(),
  returning: z.int().describe('Active users whose first event came earlier.'),
  churned: z.int().describe('Times that a user reached `churnDays` days without an event.'),
  wonBack: z.int().describe('Times that a churned user came back.'),
});
export type UserFigures = z.infer<typeof userFigures>;

export const userReport = range
  .extend({ churnDays: z.int(), current: userFigures, before: userFigures, ...seriesOf(userFigures) })
  .meta({ id: 'UserReport' });
export type UserReport = z.infer<typeof userReport>;

export const funnelStep = z.object({
  action: z.enum(['view', 'cart', 'buy']),
  users: z.int().describe('Users who took this step and every step before it, within the range.'),
  allUsers: z.int().describe('Users who took this step, whatever else they did.'),
});
export type FunnelStep = z.infer<typeof funnelStep>;

export const funnel = range.extend({ items: z.array(funnelStep) }).meta({ id: 'Funnel' });
export type Funnel = z.infer<typeof funnel>;

export const breakdownFields = z.object({ items: z.array(z.string()), timeZone: z.string() });
export type BreakdownFields = z.infer<typeof breakdownFields>;

export const breakdownQuery = rangeQuery.extend({
  by: z.string().max(256).describe('`channel`, `category`, `source`, or one of the setting `breakdownFields`.'),
  limit: limitParameter(50, 1000),
});
export type BreakdownQuery = z.output<typeof breakdownQuery>;

export const activity = z.object({
  events: z.int(),
  pv: z.int(),
  carts: z.int(),
  purchases: z.int().describe('Lines of orders.'),
  revenue: z.number(),
});
export type Activity = z.infer<typeof activity>;

export const cutAt = z
  .int()
  .nullable()
  .describe('Set when there are too many values to rank them all: those with fewer events than this are in `other`.');

export const breakdownItem = activity.extend({ value: z.string() });
export type BreakdownItem = z.infer<typeof breakdownItem>;

export const breakdown = range
  .extend({
    by: z.string(),
    items: z.array(breakdownItem).describe('Most events first. Every figure is exact.'),
    other: activity.describe('All the values that are not listed.'),
    none: activity.describe('Events without this field.'),
    cutAt,
  })
  .meta({ id: 'Breakdown' });
export type Breakdown = z.infer<typeof breakdown>;

export const hotValuesQuery = z.object({
  by: z.enum(['channel', 'category']),
  hours: limitParameter(24, MAX_HOT_HOURS).describe('The length of the window, which slides by the hour.'),
  at: timeInput.optional().describe('Default: stream time.'),
  limit: limitParameter(10, 1000),
});
export type HotValuesQuery = z.output<typeof hotValuesQuery>;

export const previousRank = z
  .int()
  .nullable()
  .describe('Its place, from 1, in the window one slide earlier; null if it was not among the leaders.');

export const hotValues = z
  .object({ start: timeOutput, end: timeOutput, items: z.array(breakdownItem.extend({ previousRank })), cutAt })
  .meta({ id: 'HotValues' });
export type HotValues = z.infer<typeof hotValues>;
