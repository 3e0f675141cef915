import { toShopEvent, type LoggedEvent, type LoggedRejection } from '../../../schema/event.js';
import type { Write } from './search-index.js';

/** A record's place in the topic. */
export interface Position {
  partition: number;
  offset: number;
}

export interface LogRecord extends Position {
  events?: readonly LoggedEvent[];
  rejections?: readonly LoggedRejection[];
  /** The number of its first event or rejection, when a record is handed over in parts. */
  firstIndex?: number;
}

interface Place extends Position {
  ordinal: number;
}

export type EventDocument = LoggedEvent & Place & { contextJson?: string };
export type RejectionDocument = LoggedRejection & Place;

const MOST_SEARCHABLE_FIELDS = 50;

/** A replay gives the same id. The arrival time keeps apart the offsets of a topic that was made anew. */
function writeOf<Document extends Place & { arrivedAt: number }>(document: Document): Write<Document> {
  const { arrivedAt, partition, offset, ordinal } = document;
  return { id: `${arrivedAt}-${partition}-${offset}-${ordinal}`, version: 1, document };
}

export function* eventWrites(records: readonly LogRecord[]): Generator<Write<EventDocument>> {
  for (const { partition, offset, events = [], firstIndex = 0 } of records) {
    for (const [i, event] of events.entries()) {
      yield writeOf({
        ...toShopEvent(event),
        fingerprint: undefined,
        maxValue: undefined,
        context: event.context && searchable(event.context),
        contextJson: event.context && JSON.stringify(event.context),
        arrivedAt: event.arrivedAt,
        partition,
        offset,
        ordinal: firstIndex + i,
      });
    }
  }
}

export function* rejectionWrites(records: readonly LogRecord[]): Generator<Write<RejectionDocument>> {
  for (const { partition, offset, rejections = [], firstIndex = 0 } of records) {
    for (const [i, { reason, input, origin, userId, via, arrivedAt }] of rejections.entries()) {
      yield writeOf({ reason, input, origin, userId, via, arrivedAt, partition, offset, ordinal: firstIndex + i });
    }
  }
}

/** Plain values under plain names. Elasticsearch refuses a whole document over a name such as `a..b`. */
function searchable(context: Record<string, unknown>): Record<string, unknown> {
  const plain = Object.entries(context).filter(
    ([name, value]) => typeof value !== 'object' && /^[\p{L}\p{N}][\p{L}\p{N}_ -]{0,63}$/u.test(name),
  );
  return Object.fromEntries(plain.slice(0, MOST_SEARCHABLE_FIELDS));
}

export function withoutPlace<Document extends Place>(document: Document): Omit<Document, keyof Place> {
  const { partition: _partition, offset: _offset, ordinal: _ordinal, ...rest } = document;
  return rest;
}

export function eventOf(document: EventDocument): LoggedEvent {
  const { contextJson, ...event } = withoutPlace(document);
  return contextJson ? { ...event, context: JSON.parse(contextJson) as LoggedEvent['context'] } : event;
}
