import { z } from 'zod';
import { product } from '../catalogue.js';
import { timeOutput } from '../time.js';
import { breakdownItem, funnelStep, headline, previousRank } from './analytics.js';

/** The feed sends a `heartbeat` event when it has had no `snapshot` to send for this long. */
export const HEARTBEAT_MS = 5000;

const trafficHour = z.object({ start: timeOutput, pv: z.int(), uv: z.int(), events: z.int() });

/** All that the big screen shows. "Today" is the day of stream time. */
export const liveSnapshot = z
  .object({
    streamTime: timeOutput.nullable(),
    timeZone: z.string(),
    events: z.int().describe('Accepted, of all time.'),
    lastHour: z.int(),
    intake: z.array(z.object({ start: timeOutput, events: z.int() })).describe('By minute of arrival, the last 60.'),
    hot: z.object({
      window: z.string(),
      start: timeOutput,
      end: timeOutput,
      items: z.array(z.object({ productId: z.string(), score: z.int(), previousRank, product: product.nullable() })),
    }),
    today: headline,
    before: headline.describe('The day before, up to the same time.'),
    hours: z.object({ today: z.array(trafficHour), before: z.array(trafficHour) }).describe('Hours with events.'),
    channels: z.array(breakdownItem).describe("Today's leading channels."),
    categories: z.array(breakdownItem).describe("Today's leading categories."),
    funnel: z.array(funnelStep).describe("Today's."),
    lags: z.array(z.object({ job: z.string(), lag: z.int() })),
  })
  .meta({ id: 'LiveSnapshot' });
export type LiveSnapshot = z.infer<typeof liveSnapshot>;
