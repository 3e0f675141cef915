import type { Sale } from '../messages.js';
import { ExpiryQueue } from '../rows/expiry-queue.js';
import { Ranking } from '../rows/ranking.js';
import { sumsByKeyTable } from '../rows/sums.js';
import { defineTable, jsonTable, scattered } from '../rows/table.js';
import { DAY_MS } from '../../schema/time.js';

/** The places of the sums in `listResults`. The weight is impressions plus clicks. */
export const RESULT = { weight: 0, impressions: 1, clicks: 2, purchases: 3 } as const;
export const RESULT_REVENUE = [4, 5] as const;
export const RESULT_WIDTH = 5;

/** Has two fields: `strategy`, and `spot`. */
export const listResults = new Ranking('r_results');

/** Day period → quarter hour since the epoch → the total of all lists. */
export const quarterResults = sumsByKeyTable('r_quarters');

/** A strategy at a placement. No strategy's name has a colon, and no placement is empty. */
export const spotOf = (strategy: string, placement = ''): string => `${strategy}:${placement}`;

export function splitSpot(spot: string): { strategy: string; placement: string | null } {
  const at = spot.indexOf(':');
  return { strategy: spot.slice(0, at), placement: spot.slice(at + 1) || null };
}

/** An impression is taken for this long after its list was served. */
export const IMPRESSION_AGE_MS = 2 * DAY_MS;

/** The hash of a recommendation's id → the sorted hashes of its products that were shown. */
export const shownProducts = jsonTable<number[]>('r_shown', () => []);

/** Every key of `shownProducts`, queued at the time its list was served. */
export const shownExpiry = new ExpiryQueue('r_shown_expiry');

/** A purchase or a refund. Its revenue is in thousandths, which may have decimals. `order` is a hash, or 0 for none. */
export type Trade = [
  time: number,
  articleId: string,
  kind: 'b' | 'r',
  revenue: number,
  quantity?: number,
  order?: number,
];

export type Entry = Trade | [time: number, articleId: string, kind: 'c', spot: string, experiment?: string];

/** When a person first met a test, and in which arm. */
export type Exposure = [experiment: string, arm: string, time: number];

/** All that crediting needs of one person: a user together with the visitors tied to them. */
export interface AttributionState {
  entries: Entry[];
  openRefunds?: Sale[];
  exposures?: Exposure[];
  visitorIds?: string[];
  /** Set for a tied visitor, whose entries are in this user's attribution state. */
  tiedTo?: string;
}

/** User → their attribution state. An entry's time is stored as the step from the one before: 0 within an order. */
export const attributionStates = defineTable<AttributionState>({
  name: 'r_ledger',
  ...scattered,
  empty: () => ({ entries: [] }),
  encode({ entries, openRefunds, exposures, visitorIds, tiedTo }) {
    const steps = entries.map(([time, ...rest], i) => [time - (entries[i - 1]?.[0] ?? 0), ...rest]);
    return JSON.stringify({ entries: steps, openRefunds, exposures, visitorIds, tiedTo });
  },
  decode(bytes) {
    const state = JSON.parse(bytes.toString()) as AttributionState;
    for (let i = 1; i < state.entries.length; i++) state.entries[i]![0] += state.entries[i - 1]![0];
    return state;
  },
});

/** Sums over an arm's users. Revenue is in thousandths, so its squares outgrow what a number holds exactly. */
export interface ArmSums {
  users: number;
  clickers: number;
  buyers: number;
  revenue: number;
  revenueSquares: string;
}

export const noUsers = (): ArmSums => ({ users: 0, clickers: 0, buyers: 0, revenue: 0, revenueSquares: '0' });

/** `armKey` → its sums. */
export const armSums = jsonTable<ArmSums>('r_arms', noUsers);

export const armKey = (experiment: string, arm: string): string => `${experiment}:${arm}`;
