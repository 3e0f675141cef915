import type { Rejection, ShopEvent } from './event.js';

/** These products of one served list were shown. */
export interface Impression {
  kind: 'impression';
  /** Empty for a list served to nobody in particular. */
  userId: string;
  recommendationId: string;
  productIds: string[];
  time: number;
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

/** Something other than an event that jobs must learn of, in order with that user's events. */
export type Notice = Impression | Alias | Erasure;

/** What is handed to the intake at once. Its events are applied before its notices. */
export interface Submission {
  events: ShopEvent[];
  rejections?: Rejection[];
  notices?: Notice[];
  arrivedAt: number;
}
