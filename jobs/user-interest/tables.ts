import { ExpiryQueue } from '../rows/expiry-queue.js';
import { mapTable, scattered, tallyTable } from '../rows/table.js';

/** User → interest per product. */
export const userInterest = tallyTable('u_interest', { wide: true, ...scattered });

export type LastAction = [level: number, time: number, writtenAt: number];

/** User → product → the last action, with the stream time at which it was written. */
export const lastActions = mapTable<LastAction>('u_last_action');

/** Every user who has a row in `lastActions`, once. */
export const lastActionExpiry = new ExpiryQueue('u_last_action_expiry');
