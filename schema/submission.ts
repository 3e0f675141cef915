import type { Rejection, ShopEvent } from './event.js';
import { isOfImport } from './via.js';

/** These products of one served list were shown. */
export interface Impression {
  kind: 'impression';
  /** Empty for a list served to nobody in particular. */
  userId: string;
  recommendationId: string;
  productIds: string[];
  time: number;
  /** Reported by a browser that weighs nothing in tests. */
  isDiscounted?: true;
}

/** That visitor is this user. */
export interface Alias {
  kind: 'alias';
  userId: string;
  visitorId: string;
  time: number;
}

/** Every job forgets what it holds on this user. */
export interface Erasure {
  kind: 'erasure';
  userId: string;
  time: number;
  /** Set for a visitor forgotten under `retainIdleVisitors`. Their events stay in the log, and these come in numbers. */
  idle?: boolean;
}

/**
 * A line of an order that does not enter the log as an event: it is there already, or its order is cancelled, or it
 * names no product. `userId` and `time` are the event's.
 */
export interface Restatement {
  kind: 'restatement';
  userId: string;
  time: number;
  /** Its `productId` is empty for a refund of a bare amount, and for a cancellation with no lines. */
  event: ShopEvent;
  isCancelled?: true;
}

export const restate = (event: ShopEvent, isCancelled = false): Restatement => ({
  kind: 'restatement',
  userId: event.userId,
  time: event.time,
  event,
  ...(isCancelled && { isCancelled }),
});

/** Something other than an event that jobs must learn of, in order with that user's events. */
export type ControlRecord = Impression | Alias | Erasure | Restatement;
export const isControl = (item: object): item is ControlRecord => 'kind' in item;

/** Whether an entry of the log is one of this import's events or restatements. */
export const isFromImport = (item: ShopEvent | ControlRecord, importId: string): boolean =>
  isControl(item) ? item.kind === 'restatement' && isOfImport(item.event, importId) : isOfImport(item, importId);

/** What is handed to the intake at once. Its events are applied before its control records. */
export interface Submission {
  events: ShopEvent[];
  rejections?: Rejection[];
  controls?: ControlRecord[];
  arrivedAt: number;
}

/** Its events, and those that it restates. */
export const eventsNamedIn = ({ events, controls }: Submission): ShopEvent[] =>
  controls?.length ? events.concat(controls.flatMap((one) => (one.kind === 'restatement' ? one.event : []))) : events;

export const SUBMISSION_LISTS = ['events', 'rejections', 'controls'] as const;

/** A submission as it is written to disk or sent to another process, where its control records are named `notices`. */
export type StoredSubmission = Omit<Submission, 'controls'> & { notices?: ControlRecord[] };

export const toStored = ({ controls, ...rest }: Submission): StoredSubmission => ({ ...rest, notices: controls });
export const fromStored = ({ notices, ...rest }: StoredSubmission): Submission => ({ ...rest, controls: notices });
