import type { Grain } from '../../schema/calendar.js';
import { DAY_MS, HOUR_MS } from '../../schema/time.js';
import { ExpiryQueue } from '../rows/expiry-queue.js';
import { defineTable, jsonTable, mapTable, scattered, summed, tallyTable } from '../rows/table.js';

export interface Totals {
  events: number;
  rejected: number;
  late: number;
  /** The newest and the oldest event time accepted; null before the first event. */
  streamTime: number | null;
  firstTime: number | null;
  /** Missing in a row of format 1, whose past purchases the orders job has not seen. A rebuild sets it. */
  hasAllOrders?: true;
}

const either = (a: number | null, b: number | null, pick: (a: number, b: number) => number) =>
  a === null || b === null ? (a ?? b) : pick(a, b);

/** The one row `0`. */
export const totals = jsonTable<Totals>(
  'totals',
  () => ({ events: 0, rejected: 0, late: 0, streamTime: null, firstTime: null, hasAllOrders: true }),
  {
    merge(into, part) {
      into.events += part.events;
      into.rejected += part.rejected;
      into.late += part.late;
      into.hasAllOrders &&= part.hasAllOrders;
      into.streamTime = either(into.streamTime, part.streamTime, Math.max);
      into.firstTime = either(into.firstTime, part.firstTime, Math.min);
    },
  },
);

/** The one row `0`: events by the start of the minute they arrived in, for the last hour. */
export const arrivals = tallyTable('arrivals', summed);

export interface SeenIds {
  hashes: number[];
  /** The arrival hour of each. */
  hours: number[];
  /** Further ids are in the pages below this one. */
  overflowed: boolean;
}

/** A user, or one of their overflow pages → the event ids seen. */
export const seenIds = jsonTable<SeenIds>(
  'u_seen_ids',
  () => ({ hashes: [], hours: [], overflowed: false }),
  scattered,
);

/** The name under which all channels are counted together. No channel is named so, since none is empty. */
export const ALL_CHANNELS = '';

/** Minutes of several channels share one sorted list, each as its channel's place × CHANNEL_SPAN + the minute. */
export const CHANNEL_SPAN = 2 ** 27;

/** In a zone ahead of UTC, the epoch's first day starts at a minute below 0. */
export const isOfChannel = (entry: number, base: number): boolean =>
  entry - base >= -1440 && entry - base < CHANNEL_SPAN - 1440;

export type Presence = [
  /** ALL_CHANNELS, then the others in the order that the user came by them. */
  channels: string[],
  /** The earliest event of each. */
  firstTimes: number[],
  /** The start of each local day with an event, in minutes since the epoch, by channel. */
  days: number[],
  lastTime: number,
];

/** User → when they came. */
export const userPresence = jsonTable<Presence>('u_presence', () => [[], [], [], 0], scattered);

export interface UserDay {
  /** The minutes of the day with an event, by channel. */
  minutes: number[];
  /** Those of the imported rows, sorted. */
  fingerprints: number[];
}

/** `userDayKey` → what tells that local day's events apart. Stored as the number of minutes, then both lists, as doubles. */
export const userDays = defineTable<UserDay>({
  name: 'u_day',
  ...scattered,
  empty: () => ({ minutes: [], fingerprints: [] }),
  encode({ minutes, fingerprints }) {
    const bytes = Buffer.allocUnsafe(4 + 8 * (minutes.length + fingerprints.length));
    let at = bytes.writeUInt32LE(minutes.length);
    for (const minute of minutes) at = bytes.writeDoubleLE(minute, at);
    for (const fingerprint of fingerprints) at = bytes.writeDoubleLE(fingerprint, at);
    return bytes;
  },
  decode(bytes) {
    const row: UserDay = { minutes: [], fingerprints: [] };
    const minutesEnd = 4 + 8 * bytes.readUInt32LE();
    for (let at = 4; at < bytes.length; at += 8)
      (at < minutesEnd ? row.minutes : row.fingerprints).push(bytes.readDoubleLE(at));
    return row;
  },
});

/** `day` is its start in minutes since the epoch. */
export const userDayKey = (userId: string, day: number): string => `${day}:${userId}`;

export type TrafficCounts = [events: number, pv: number, uv: number, newUsers: number];

/** `trafficKey` → bucket start → its counts. */
export const traffic = mapTable<TrafficCounts>('traffic', {
  merge(into, part) {
    for (const [start, counts] of part) {
      const sums = into.get(start);
      into.set(start, counts.map((count, i) => count + (sums?.[i] ?? 0)) as TrafficCounts);
    }
  },
});

/** Every visitor, queued at the stream time of their first event or of their last check for idleness. */
export const visitorExpiry = new ExpiryQueue('visitor_expiry');

/** How much time one row of `traffic` covers. */
export const TRAFFIC_PAGE_MS: Record<Grain, number> = {
  minute: 2 * HOUR_MS,
  hour: 4 * DAY_MS,
  day: 128 * DAY_MS,
  month: 4096 * DAY_MS,
};

export const trafficKey = (channel: string, grain: Grain, start: number): string =>
  `${grain}:${Math.floor(start / TRAFFIC_PAGE_MS[grain])}:${channel}`;

/** Under `retainLog`, every row of `userDays`, queued at the start of its day. */
export const userDayExpiry = new ExpiryQueue('u_day_expiry');
