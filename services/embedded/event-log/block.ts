import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { newEvent, OPTIONAL_FIELDS, type EventField, type LoggedEvent, type ShopEvent } from '../../../schema/event.js';
import { hashText } from '../../../schema/id.js';
import type { ControlRecord } from '../../../schema/submission.js';
import type { EventQuery } from '../../ports/stores.js';

export const BLOCK_ENTRIES = 1024;

export interface LogBlock {
  events: LoggedEvent[];
  /** Each with the number of the block's events that came before it. */
  controls: [after: number, control: ControlRecord][];
}

const FIELDS = ['userId', 'productId', 'action', ...OPTIONAL_FIELDS] as const;
const TIMES = ['time', 'arrivedAt'] as const;

export type EventColumns = Partial<Record<keyof LoggedEvent, unknown[]>>;

interface StoredBlock {
  columns: EventColumns;
  notices: LogBlock['controls'];
}

/** A field that no event has is left out, and one that all share, such as an import's `via`, is given once. */
export function columnsOf(events: readonly ShopEvent[], fields: readonly EventField[]): EventColumns {
  const columns: EventColumns = {};
  for (const field of fields) {
    const first = events[0]?.[field];
    // The times tell how many events there are.
    if (field === 'time' || events.some((event) => event[field] !== first))
      columns[field] = events.map((event) => event[field]);
    else if (first !== undefined) columns[field] = [first];
  }
  return columns;
}

export const valueAt = (column: unknown[], row: number): unknown => column[column.length > 1 ? row : 0] ?? undefined;

/** The reverse, for the columns of all fields. */
export function eventsOf(columns: EventColumns): ShopEvent[] {
  const events = (columns.time ?? []).map(() => newEvent('', '', 'view', 0));
  for (const [field, column] of Object.entries(columns)) {
    for (let i = 0; i < events.length; i++)
      (events[i] as unknown as Record<string, unknown>)[field] = valueAt(column, i);
  }
  return events;
}

export const compress = (json: string | Buffer): Buffer => deflateRawSync(json, { level: 1 });

/** JSON by columns, which compresses well. Times are differences. */
export function encodeBlock({ events, controls }: LogBlock): Buffer {
  const columns = columnsOf(events, FIELDS);
  for (const field of TIMES) columns[field] = events.map((event, i) => event[field] - (i ? events[i - 1]![field] : 0));
  return compress(JSON.stringify({ columns, notices: controls } satisfies StoredBlock));
}

export function decodeBlock(bytes: Buffer): LogBlock {
  const { columns, notices: controls } = JSON.parse(inflateRawSync(bytes).toString()) as StoredBlock;
  for (const field of TIMES) {
    const steps = columns[field] as number[];
    for (let i = 1; i < steps.length; i++) steps[i]! += steps[i - 1]!;
  }
  return { events: eventsOf(columns) as LoggedEvent[], controls };
}

// A block's summary lets a search pass it by: its oldest and newest time, then a Bloom filter of its users, products
// and actions. With at most two keys an event, under 1% of the blocks are opened in vain.

const FILTER_AT = 16;
const FILTER_BITS = 2 ** 15;
const USER = 1;
const PRODUCT = 2;
const ACTION = 3;

/** The `n`th of three bits that stand for a hash. */
const bitOf = (hash: number, n: number) => Math.floor(hash / FILTER_BITS ** n) & (FILTER_BITS - 1);

export function summarize({ events, controls }: LogBlock): Buffer {
  const summary = Buffer.alloc(FILTER_AT + FILTER_BITS / 8);
  const mark = (kind: number, texts: string[]) => {
    for (const text of new Set(texts)) {
      const hash = hashText(text, kind);
      for (let n = 0; n < 3; n++) summary[FILTER_AT + (bitOf(hash, n) >> 3)]! |= 1 << (bitOf(hash, n) & 7);
    }
  };
  mark(USER, [...events.map(({ userId }) => userId), ...controls.flatMap(([, control]) => usersNamed(control))]);
  mark(
    PRODUCT,
    events.map(({ productId }) => productId),
  );
  mark(
    ACTION,
    events.map(({ action }) => action),
  );
  const times = [...events.map(({ time }) => time), ...controls.map(([, { time }]) => time)];
  summary.writeDoubleBE(Math.min(...times), 0);
  summary.writeDoubleBE(Math.max(...times), 8);
  return summary;
}

export const usersNamed = (control: ControlRecord): string[] =>
  control.kind === 'alias' ? [control.userId, control.visitorId] : [control.userId];

export const newestTime = (summary: Buffer): number => summary.readDoubleBE(8);

/** A test that is false only for the summary of a block with no match. */
export function summaryTest({ userId, productId, action, from = -Infinity, to = Infinity }: EventQuery) {
  const wanted: [string | undefined, number][] = [
    [userId, USER],
    [productId, PRODUCT],
    [action, ACTION],
  ];
  const bits = wanted.flatMap(([text, kind]) =>
    text === undefined ? [] : [0, 1, 2].map((n) => bitOf(hashText(text, kind), n)),
  );
  return (summary: Buffer): boolean =>
    summary.readDoubleBE(0) < to &&
    newestTime(summary) >= from &&
    bits.every((bit) => summary[FILTER_AT + (bit >> 3)]! & (1 << (bit & 7)));
}
