import { isGuest } from '../../schema/via.js';
import type { Activity, Send } from '../messages.js';
import { QUARTER_MS } from '../rows/periods.js';
import type { Rows } from '../rows/rows.js';
import { lowerBound, recordAt } from '../rows/sorted.js';
import type { Changes } from './changes.js';
import { DID, DID_RANGE, listedPeople, shardOf, userActivity } from './tables.js';
import { recountUser } from './users.js';

/** What a batch changes in people's days. A tied visitor's are sent on to their user, whose partition may be another. */
export class People {
  readonly #daysBefore = new Map<string, number[]>();
  readonly #forUsers = new Map<string, Activity>();

  constructor(
    private readonly rows: Rows,
    private readonly changes: Changes,
  ) {}

  noteEvent(userId: string, time: number, bits: number): void {
    const entry = Math.floor(time / QUARTER_MS) * DID_RANGE + bits;
    const { days, tiedTo } = this.rows.get(userActivity, userId);
    if (tiedTo !== undefined || this.#changeTo(days, entry)) this.#addDay(this.#activityOf(userId).days, entry);
  }

  notePurchase(userId: string, time: number, sign: number): void {
    addPurchases(this.#activityOf(userId), Math.floor(time / QUARTER_MS), sign);
  }

  /** Takes in what a visitor's partition sent. It is never sent further, so no circle of ties can keep it going. */
  receive(userId: string, activity: Activity): void {
    this.#addAll(this.#edit(userId), activity);
  }

  tie(visitorId: string, userId: string | undefined): void {
    const isTied = this.rows.get(userActivity, visitorId).tiedTo !== undefined;
    if (isTied && userId === undefined) this.rows.remove(userActivity, visitorId);
    if (isTied || userId === undefined || visitorId === userId) return;
    const row = this.#edit(visitorId);
    const moved = { days: row.days.splice(0), purchases: row.purchases.splice(0) };
    row.tiedTo = userId;
    this.#addAll(this.#activityOf(visitorId), moved);
  }

  store(churnAfterMs: number, send: Send): void {
    for (const [userId, before] of this.#daysBefore) {
      const after = this.#allDays(this.rows.get(userActivity, userId));
      recountUser(this.changes, before, after, churnAfterMs);
      if (!before.length === !after.length || isGuest(userId)) continue;
      this.rows.setCell(listedPeople, shardOf(userId), userId, after.length ? 1 : 0);
    }
    for (const [key, activity] of this.#forUsers) {
      const time = Math.floor((activity.days.at(-1) ?? 0) / DID_RANGE) * QUARTER_MS;
      send({ to: 'analytics', key, time, body: { type: 'activity', ...activity } });
    }
  }

  #activityOf(userId: string): Activity {
    const { tiedTo } = this.rows.get(userActivity, userId);
    if (tiedTo === undefined) return this.#edit(userId);
    if (!this.#forUsers.has(tiedTo)) this.#forUsers.set(tiedTo, { days: [], purchases: [] });
    return this.#forUsers.get(tiedTo)!;
  }

  #edit(userId: string) {
    const row = this.rows.edit(userActivity, userId);
    if (!this.#daysBefore.has(userId)) this.#daysBefore.set(userId, this.#allDays(row));
    return row;
  }

  /** A new list of the days, with the purchases in them. */
  #allDays({ days, purchases }: Activity): number[] {
    const all = [...days];
    for (let at = 0; at < purchases.length; at += 2) {
      if (purchases[at + 1]! > 0) this.#addDay(all, purchases[at]! * DID_RANGE + DID.anything + DID.buy);
    }
    return all;
  }

  #addAll(into: Activity, { days, purchases }: Activity): void {
    for (const entry of days) this.#addDay(into.days, entry);
    for (let at = 0; at < purchases.length; at += 2) addPurchases(into, purchases[at]!, purchases[at + 1]!);
  }

  #addDay(days: number[], entry: number): void {
    const change = this.#changeTo(days, entry);
    if (change) days.splice(...change);
  }

  /** The splice that adds an entry to its day, unless that has it all. */
  #changeTo(days: number[], entry: number): [place: number, replaced: number, entry: number] | undefined {
    const quarter = Math.floor(entry / DID_RANGE);
    const { start, end } = this.changes.dayOf(quarter);
    const place = lowerBound(days, (start / QUARTER_MS) * DID_RANGE);
    if (place === days.length || days[place]! >= (end / QUARTER_MS) * DID_RANGE) return [place, 0, entry];
    const old = days[place]!;
    const joined =
      Math.min(quarter, Math.floor(old / DID_RANGE)) * DID_RANGE + ((entry % DID_RANGE) | (old % DID_RANGE));
    return joined === old ? undefined : [place, 1, joined];
  }
}

function addPurchases({ purchases }: Activity, quarter: number, lines: number): void {
  const at = recordAt(purchases, 2, quarter);
  if ((purchases[at + 1]! += lines) === 0) purchases.splice(at, 2);
}
