import { z } from 'zod';
import { ACTIONS, readAction, type Action } from './actions.js';
import { amountInput, MAX_AMOUNT } from './amount.js';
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

export { amountInput, MAX_AMOUNT };
export const MAX_TEXT_CHARACTERS = 2048;

const labelInput = z.union([z.literal(''), z.null(), idInput]).transform((text) => text || undefined);
/** A page's template prints nothing for an amount that it lacks. */
const blankOrAmount = z
  .union([z.number(), z.string()], { error: 'must be a number' })
  .transform((input) => (input === '' ? undefined : input))
  .pipe(amountInput.optional());
const jsonObject = z.record(z.string(), z.unknown());

/** A name or a code, with an id's limits. */
const label = { type: 'label', input: labelInput.optional(), value: z.string().optional() } as const;
/** A quantity or a sum of money. */
const amount = { type: 'amount', input: blankOrAmount.nullish(), value: z.number().optional() } as const;
/** Text that is kept exactly, and is not searched. */
const text = {
  type: 'text',
  input: z.string().max(MAX_TEXT_CHARACTERS).nullish(),
  value: z.string().optional(),
} as const;

/**
 * Every field of an event, in the order of replies and exports. `input` checks what is posted, `value` is what is kept,
 * and `type` tells the importer and the search index how to treat it. A new field is a `label`, an `amount` or a `text`.
 */
export const EVENT_FIELDS = {
  id: { ...label, input: label.input.describe("One user's events with the same id count once.") },
  userId: { type: 'required', input: idInput, value: z.string() },
  productId: { type: 'required', input: idInput, value: z.string() },
  action: { type: 'required', input: actionInput, value: z.enum(ACTIONS) },
  time: { type: 'required', input: timeInput.nullish(), value: z.number() },
  channel: label,
  source: label,
  orderId: label,
  quantity: amount,
  value: {
    ...amount,
    input: amount.input.describe("The line's total, after discounts. A number, or text such as `39.90`."),
  },
  recommendationId: text,
  context: { type: 'context', input: jsonObject.nullish(), value: jsonObject.optional() },
  /** Stands in for the id of an imported row that has none: a hash of its source, its fields, and which repeat it is. */
  fingerprint: { type: 'fingerprint', input: z.never(), value: z.number().optional() },
  /** The way by which it came: see via.ts. */
  via: { type: 'mark', input: z.never(), value: z.string().optional() },
  /** The most that a browser's purchase counts for in the shop's currency, by the catalogue as it stood. */
  maxValue: { type: 'bound', input: z.never(), value: z.number().optional() },
} as const;

type Fields = typeof EVENT_FIELDS;
export type EventField = keyof Fields;
export type OptionalField = {
  [Name in EventField]: Fields[Name]['type'] extends 'required' ? never : Name;
}[EventField];

export const FIELDS = Object.keys(EVENT_FIELDS) as EventField[];
export const OPTIONAL_FIELDS: readonly OptionalField[] = FIELDS.filter(
  (name): name is OptionalField => EVENT_FIELDS[name].type !== 'required',
);

function shapeOf<Part extends 'input' | 'value'>(part: Part) {
  const entries = FIELDS.map((name) => [name, EVENT_FIELDS[name][part]]);
  return Object.fromEntries(entries) as { -readonly [Name in EventField]: Fields[Name][Part] };
}

/** The fields that Freshet sets. Replies leave them out, and a posted field of such a name is context. */
export const OWN_FIELDS = { fingerprint: true, via: true, maxValue: true } as const;

/** An event as it is posted. Fields not named here are kept as its context. */
export const eventInput = z.object(shapeOf('input'), { error: 'an event must be a JSON object' }).omit(OWN_FIELDS);

/** An event that has passed its checks. Times are epoch milliseconds. */
export const shopEvent = z.object(shapeOf('value'));
export type ShopEvent = z.infer<typeof shopEvent>;

const BLANK_EVENT = Object.fromEntries(FIELDS.map((name) => [name, undefined]));

/** Every field is there from the start, so all events share one hidden class whichever fields are set later. */
export function newEvent(userId: string, productId: string, action: Action, time: number): ShopEvent {
  const event = { ...BLANK_EVENT } as Partial<ShopEvent>;
  event.userId = userId;
  event.productId = productId;
  event.action = action;
  event.time = time;
  return event as ShopEvent;
}

/** An event with the table's fields of `from`, in the table's order, and nothing else. Null and '' are no value. */
export function toShopEvent(
  from: Pick<ShopEvent, Exclude<EventField, OptionalField>> & { [Name in OptionalField]?: ShopEvent[Name] | null },
): ShopEvent {
  const event = newEvent(from.userId, from.productId, from.action, from.time);
  const fields: Partial<Record<OptionalField, unknown>> = event;
  for (const name of OPTIONAL_FIELDS) {
    const value = from[name];
    if (value != null && value !== '') fields[name] = value;
  }
  return event;
}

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
  /** Set for a row of a file, so that undoing its import finds it. */
  via?: string;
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
