import { IANAZone } from 'luxon';
import { DAY_MS, MINUTE_MS } from '../../../schema/time.js';

/** Turns what a zone's clocks showed into instants. A repeated hour is its first pass; a skipped one moves forward. */
export class WallClock {
  readonly #zone: IANAZone | undefined;
  /** For each date, the offsets in force well before and well after it. Asking the zone costs microseconds. */
  readonly #offsets = new Map<number, [before: number, after: number]>();

  constructor(readonly zoneName: string) {
    this.#zone = zoneName === 'UTC' ? undefined : IANAZone.create(zoneName);
  }

  instantOf(wallMs: number): number {
    if (!this.#zone) return wallMs;
    const day = Math.floor(wallMs / DAY_MS);
    let offsets = this.#offsets.get(day);
    if (!offsets)
      this.#offsets.set(day, (offsets = [this.#offset((day - 1) * DAY_MS), this.#offset((day + 2) * DAY_MS)]));
    const [before, after] = offsets;
    if (before === after || this.#offset(wallMs - before) === before) return wallMs - before;
    return wallMs - (this.#offset(wallMs - after) === after ? after : before);
  }

  #offset(instant: number): number {
    return Math.round(this.#zone!.offset(instant) * MINUTE_MS);
  }
}
