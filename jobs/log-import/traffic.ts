import { Calendar, GRAINS, type Buckets } from '../../schema/calendar.js';
import type { Config } from '../../schema/config/index.js';
import type { ShopEvent } from '../../schema/event.js';
import { MINUTE_MS } from '../../schema/time.js';
import type { Rows } from '../rows/rows.js';
import { insertSorted } from '../rows/sorted.js';
import { isVisitor } from './forgetting.js';
import {
  ALL_CHANNELS,
  traffic,
  trafficKey,
  userDayExpiry,
  userDayKey,
  userMinutes,
  userPresence,
  visitorExpiry,
} from './tables.js';
import type { Presence } from './tables.js';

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
  readonly #calendar: Calendar;

  constructor(
    private readonly rows: Rows,
    private readonly config: Config,
  ) {
    this.#calendar = Calendar.of(config.timeZone);
  }

  count(event: ShopEvent, streamTime: number): void {
    const { userId, channel } = event;
    const buckets = this.#calendar.buckets(event.time);
    const presence = this.rows.edit(userPresence, userId);
    const dayKey = userDayKey(userId, buckets.day / MINUTE_MS);
    const minutes = this.rows.edit(userMinutes, dayKey);
    if (this.config.retainLog && minutes.size === 0) userDayExpiry.push(this.rows, dayKey, buckets.day);
    if (this.config.retainIdleVisitors && presence.size === 0 && isVisitor(userId)) {
      visitorExpiry.push(this.rows, userId, streamTime);
    }
    this.#countIn(ALL_CHANNELS, event, buckets, presence, minutes);
    if (channel) this.#countIn(channel, event, buckets, presence, minutes);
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
    buckets: Buckets,
    presence: Map<string, Presence>,
    minutes: Map<string, number[]>,
  ): void {
    const change = this.#changeAt(channel, time);
    change.events++;
    if (action === 'view') change.pv++;

    let seen = presence.get(channel);
    if (!seen || time < seen.firstTime) {
      change.newUsers++;
      if (seen) this.#changeAt(channel, seen.firstTime).newUsers--;
      else presence.set(channel, (seen = { firstTime: time, lastTime: time, days: [] }));
      seen.firstTime = time;
    }
    seen.lastTime = Math.max(seen.lastTime, time);

    let ofDay = minutes.get(channel);
    if (!ofDay) minutes.set(channel, (ofDay = []));
    const minutePlace = insertSorted(ofDay, (buckets.minute - buckets.day) / MINUTE_MS);
    if (minutePlace < 0) return;
    change.uv[0]++;
    const inHour = (minute: number) => this.#calendar.buckets(buckets.day + minute * MINUTE_MS).hour === buckets.hour;
    if (!hasNeighbour(ofDay, minutePlace, inHour)) change.uv[1]++;

    const dayPlace = insertSorted(seen.days, buckets.day / MINUTE_MS);
    if (dayPlace < 0) return;
    change.uv[2]++;
    const inMonth = (day: number) => this.#calendar.buckets(day * MINUTE_MS).month === buckets.month;
    if (!hasNeighbour(seen.days, dayPlace, inMonth)) change.uv[3]++;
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

function hasNeighbour(sorted: number[], place: number, test: (value: number) => boolean): boolean {
  return (place > 0 && test(sorted[place - 1]!)) || (place + 1 < sorted.length && test(sorted[place + 1]!));
}
