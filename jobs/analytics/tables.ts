import { hashText } from '../../schema/id.js';
import type { Activity } from '../messages.js';
import { Ranking } from '../rows/ranking.js';
import { sumsByKeyTable, sumsTable } from '../rows/sums.js';
import { defineTable, scattered, type CellTable } from '../rows/table.js';

/** The places of the sums in `periodTotals` and `quarterTotals`. Breakdowns have the first ACTIVITY_WIDTH, and revenue. */
export const TOTAL = {
  events: 0,
  pv: 1,
  carts: 2,
  purchases: 3,
  orders: 6,
  /** Each user once a day, at their first event of that day. */
  userDays: 7,
  newUsers: 8,
  churned: 9,
  wonBack: 10,
  unconvertedOrders: 12,
} as const;
export const MONEY = { revenue: [4, 11], refunds: [5, 13], estimated: [14, 15] } as const;
export const TOTAL_WIDTH = 13;
export const ACTIVITY_WIDTH = 5;

/** Period → its totals. `churned` is entered ahead of time, so it holds only for days that stream time has reached. */
export const periodTotals = sumsTable('a_totals');

/** Day period → quarter hour since the epoch → its totals. */
export const quarterTotals = sumsByKeyTable('a_quarters');

/** Period → a currency that has no rate → its revenue. */
export const unconvertedTotals = sumsByKeyTable('a_unconverted');
export const UNCONVERTED = [0, 1] as const;

/**
 * An hour period → a quarter hour in it → by the days since their last, less 1, the people whose day began then. With
 * these, distinct people can be counted up to a quarter hour.
 */
export const returnGaps = sumsByKeyTable('a_gaps');
export const LONGEST_GAP_DAYS = 92;

export const breakdowns = new Ranking('a_breakdown');

/** The fields that are also counted by the hour. */
export const HOT_FIELDS = ['channel', 'category'];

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

/**
 * `days` is sorted, and has for each local day with an event its first quarter hour × DID_RANGE + what they did.
 * `purchases` has pairs of a quarter hour and the lines bought in it, kept apart because a cancellation takes them back.
 */
export interface UserActivity extends Activity {
  /** Set for a tied visitor, whose activity is in this user's row. */
  tiedTo?: string;
}

export const userActivity = defineTable<UserActivity>({
  name: 'u_activity',
  ...scattered,
  empty: () => ({ days: [], purchases: [], tiedTo: undefined }),
  encode: ({ days, purchases, tiedTo }) => JSON.stringify(tiedTo ? [days, purchases, tiedTo] : [days, purchases]),
  decode(bytes) {
    const [days, purchases, tiedTo] = JSON.parse(bytes.toString()) as [
      number[],
      number[],
      string | number[] | undefined,
    ];
    // Format 1 has two lists of orders there, and its purchases among the days.
    return Array.isArray(tiedTo) ? { days, purchases: [], tiedTo: undefined } : { days, purchases, tiedTo };
  },
});

/** `shardOf` → everyone with an event, but guests and tied visitors. */
export const listedPeople: CellTable = { name: 'a_people' };
export const SHARDS = 16;
export const shardOf = (userId: string): string => String(hashText(userId) % SHARDS);
