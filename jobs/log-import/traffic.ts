import { Calendar, GRAINS } from '../../schema/calendar.js';
import type { Config } from '../../schema/config/index.js';
import type { ShopEvent } from '../../schema/event.js';
import { MINUTE_MS } from '../../schema/time.js';
import type { Rows } from '../rows/rows.js';
import { insertSorted } from '../rows/sorted.js';
import { isVisitor } from './forgetting.js';
import {
  ALL_CHANNELS,
  CHANNEL_SPAN,
  isOfChannel,
  traffic,
  trafficKey,
  userDayExpiry,
  userDayKey,
  userDays,
  userPresence,
  visitorExpiry,
} from './tables.js';
import type { Presence, UserDay } from './tables.js';

/** What a batch adds within one minute. `uv` holds the users first seen in its minute, hour, day and month. */
interface Change {
  events: number;
  pv: number;
  newUsers: number;
  uv: [minute: number, hour: number, day: number, month: number];
}

/**
 * Exact traffic in any order of arrival. Each user's rows hold the minutes and days on which they were seen. A new
 * entry is the first of its hour or month exactly when neither of its sorted neighbours lies in that hour or month.
 */
export class TrafficCounter {
  readonly #changes = new Map<string, Map<number, Change>>();
  readonly #latestDays = new Map<string, { day: number; row: UserDay }>();
  readonly #calendar: Calendar;

  constructor(
    private readonly rows: Rows,
    private readonly config: Config,
  ) {
    this.#calendar = Calendar.of(config.timeZone);
  }

  /** The row of the event's user and local day. */
  dayOf({ userId, time }: ShopEvent): UserDay {
    const { day } = this.#calendar.buckets(time);
    let latest = this.#latestDays.get(userId);
    if (latest?.day !== day) {
      const key = userDayKey(userId, day / MINUTE_MS);
      this.#latestDays.set(userId, (latest = { day, row: this.rows.edit(userDays, key) }));
      if (this.config.retainLog && latest.row.minutes.length === 0) userDayExpiry.push(this.rows, key, day);
    }
    return latest.row;
  }

  count(event: ShopEvent, streamTime: number): void {
    const { minutes } = this.dayOf(event);
    const { userId, channel, time } = event;
    const presence = this.rows.edit(userPresence, userId);
    if (this.config.retainIdleVisitors && presence[0].length === 0 && isVisitor(userId)) {
      visitorExpiry.push(this.rows, userId, streamTime);
    }
    presence[3] = Math.max(presence[3], time);
    this.#countIn(ALL_CHANNELS, event, presence, minutes);
    if (channel) this.#countIn(channel, event, presence, minutes);
  }

  /** Adds the batch's changes to the buckets of every grain. */
  store(): void {
    for (const [channel, changes] of this.#changes) {
      for (const [minute, { events, pv, uv, newUsers }] of changes) {
        const buckets = this.#calendar.buckets(minute * MINUTE_MS);
        GRAINS.forEach((grain, g) => {
          const page = this.rows.edit(traffic, trafficKey(channel, grain, buckets[grain]));
          const start = String(buckets[grain]);
          const sums = page.get(start) ?? [0, 0, 0, 0];
          page.set(start, [sums[0] + events, sums[1] + pv, sums[2] + uv[g]!, sums[3] + newUsers]);
        });
      }
    }
  }

  #countIn(
    channel: string,
    { time, action }: ShopEvent,
    [channels, firstTimes, days]: Presence,
    minutes: number[],
  ): void {
    const change = this.#changeAt(channel, time);
    change.events++;
    if (action === 'view') change.pv++;

    let place = channels.indexOf(channel);
    if (place < 0 || time < firstTimes[place]!) {
      change.newUsers++;
      if (place < 0) place = channels.push(channel) - 1;
      else this.#changeAt(channel, firstTimes[place]!).newUsers--;
      firstTimes[place] = time;
    }

    const base = place * CHANNEL_SPAN;
    const buckets = this.#calendar.buckets(time);
    const minutePlace = insertSorted(minutes, base + (buckets.minute - buckets.day) / MINUTE_MS);
    if (minutePlace < 0) return;
    change.uv[0]++;
    const inHour = (minute: number) => this.#calendar.buckets(buckets.day + minute * MINUTE_MS).hour === buckets.hour;
    if (hasNeighbour(minutes, minutePlace, base, inHour)) return;
    change.uv[1]++;

    const dayPlace = insertSorted(days, base + buckets.day / MINUTE_MS);
    if (dayPlace < 0) return;
    change.uv[2]++;
    const inMonth = (day: number) => this.#calendar.buckets(day * MINUTE_MS).month === buckets.month;
    if (!hasNeighbour(days, dayPlace, base, inMonth)) change.uv[3]++;
  }

  #changeAt(channel: string, time: number): Change {
    let changes = this.#changes.get(channel);
    if (!changes) this.#changes.set(channel, (changes = new Map()));
    const minute = Math.floor(time / MINUTE_MS);
    let change = changes.get(minute);
    if (!change) changes.set(minute, (change = { events: 0, pv: 0, newUsers: 0, uv: [0, 0, 0, 0] }));
    return change;
  }
}

/** Whether the minute just before or after this place is of the same channel, and passes the test. */
function hasNeighbour(sorted: number[], place: number, base: number, test: (minute: number) => boolean): boolean {
  const passes = (at: number) =>
    at >= 0 && at < sorted.length && isOfChannel(sorted[at]!, base) && test(sorted[at]! - base);
  return passes(place - 1) || passes(place + 1);
}
