import { MINUTE_MS } from '../../schema/time.js';
import { Ranking } from '../rows/ranking.js';
import { sumsByKeyTable, sumsTable } from '../rows/sums.js';
import { jsonTable, scattered } from '../rows/table.js';

/** The finest unit of time here. No quarter hour spans two local days. */
export const QUARTER_MS = 15 * MINUTE_MS;

/** The places of the sums in `periodTotals` and `quarterTotals`. Breakdowns have the first ACTIVITY_WIDTH of them. */
export const TOTAL = {
  events: 0,
  pv: 1,
  carts: 2,
  purchases: 3,
  revenue: 4,
  refunds: 5,
  orders: 6,
  /** Each user once a day, at their first event of that day. */
  userDays: 7,
  newUsers: 8,
  churned: 9,
  wonBack: 10,
} as const;
export const TOTAL_WIDTH = Object.keys(TOTAL).length;
export const ACTIVITY_WIDTH = 5;

/** Period → its totals. `churned` is entered ahead of time, so it holds only for days that stream time has reached. */
export const periodTotals = sumsTable('a_totals');

/** Day period → quarter hour since the epoch → its totals. */
export const quarterTotals = sumsByKeyTable('a_quarters');

export const breakdowns = new Ranking('a_breakdown');

/** The fields that are also counted by the hour. */
export const HOT_FIELDS = ['channel', 'category'];

/** A field with the one value '': what was counted under a product's second and later categories. */
export const FURTHER_CATEGORIES = 'further categories';

/** What a user did on one day, as bits. */
export const DID = { anything: 1, view: 2, cart: 4, buy: 8 } as const;
export const DID_RANGE = 16;

/** Users who, within some range of days, did all of these. */
export const AUDIENCES = {
  active: DID.anything,
  viewed: DID.view,
  carted: DID.cart,
  bought: DID.buy,
  viewedCarted: DID.view | DID.cart,
  viewedCartedBought: DID.view | DID.cart | DID.buy,
};
export type Audience = keyof typeof AUDIENCES;

/**
 * Period → a day's start in minutes → for each of AUDIENCES, the change in the number of users whose `since` is that day.
 * A user's `since` is the latest day from which on they have done all that the audience asks. When it moves, the day of
 * the move gets +1 under the new `since` and -1 under the old. Summed over the days `a` to `b` and over every `since`
 * from `a` on, a user's entries cancel to 1 if they belong to the audience in that range, and to 0 if not.
 */
export const audienceMoves = sumsByKeyTable('a_audiences');

export type UserActivity = [
  /** Sorted, one for each local day with an event: its first quarter hour × DID_RANGE + what they did. */
  days: number[],
  /** Sorted: the hash of each order's id, or else its instant. */
  orders: number[],
  /** The quarter hour of each order's first line. */
  orderQuarters: number[],
];

export const userActivity = jsonTable<UserActivity>('u_activity', () => [[], [], []], scattered);
