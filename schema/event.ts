import { z } from 'zod';
import { ACTIONS, readAction, type Action } from './actions.js';
import { quote } from './errors.js';
import { idInput } from './id.js';
import { MINUTE_MS, timeInput } from './time.js';

export const MAX_FUTURE_MS = 5 * MINUTE_MS;

export const actionInput = z
  .union([z.string(), z.number()], { error: ({ input }) => (input == null ? 'is missing' : 'must be text') })
  .meta({ description: `${ACTIONS.join(', ')}, or another spelling of one`, example: 'view' })
  .transform((input, context) => {
    const action = readAction(String(input));
    if (action) return action;
    context.issues.push({ code: 'custom', message: `${quote(input)} is unknown; use ${ACTIONS.join(', ')}`, input });
    return z.NEVER;
  });

const amount = z.number().min(-1e12).max(1e12);
const label = z.union([z.literal(''), z.null(), idInput]).transform((text) => text || undefined);

/** An event as it is posted. Fields not named here are kept as its context. */
export const eventInput = z.object(
  {
    id: label.optional().describe("One user's events with the same id count once."),
    userId: idInput,
    productId: idInput,
    action: actionInput,
    time: timeInput.nullish(),
    channel: label.optional(),
    source: label.optional(),
    orderId: label.optional(),
    quantity: amount.nullish(),
    value: amount.nullish().describe("The line's total, in the shop's currency."),
    recommendationId: z.string().max(2048).nullish(),
    context: z.record(z.string(), z.unknown()).nullish(),
  },
  { error: 'an event must be a JSON object' },
);

/** An event that has passed its checks. Times are epoch milliseconds. */
export interface ShopEvent {
  id?: string;
  userId: string;
  productId: string;
  action: Action;
  time: number;
  channel?: string;
  source?: string;
  orderId?: string;
  quantity?: number;
  value?: number;
  recommendationId?: string;
  context?: Record<string, unknown>;
  /** Stands in for the id of an imported row that has none: a hash of its source, its fields, and which repeat it is. */
  fingerprint?: number;
}

export const OPTIONAL_FIELDS = [
  'id',
  'channel',
  'source',
  'orderId',
  'quantity',
  'value',
  'recommendationId',
  'context',
  'fingerprint',
] as const;

/** An event as the log keeps it. */
export interface LoggedEvent extends ShopEvent {
  arrivedAt: number;
}

export interface Rejection {
  reason: string;
  /** The input as it came, cut to MAX_REJECTED_INPUT characters. */
  input: string;
  /** Where it came from: `api`, `orders.csv:17` or `kafka con/3@120`. */
  origin: string;
  /** Set when the input names a user, so that erasing the user finds it. */
  userId?: string;
}

export interface LoggedRejection extends Rejection {
  arrivedAt: number;
}

export const MAX_REJECTED_INPUT = 4096;

/** Why an event's time cannot be accepted, or undefined when it can. */
export function timeFault(time: number, arrivedAt: number): string | undefined {
  if (time <= arrivedAt + MAX_FUTURE_MS) return undefined;
  return `time: ${new Date(time).toISOString()} is more than 5 minutes in the future`;
}
