import type { Config } from '../../schema/config/index.js';
import { sendDifference, type Sale, type Send } from '../messages.js';
import type { RowReader, Rows } from '../rows/rows.js';
import type { ResultChanges } from './changes.js';
import { credit } from './credit.js';
import { articleIn, settleRefunds, tradeOf } from './open-refunds.js';
import { countOutcomes, firstExposures, outcomesOf } from './outcomes.js';
import { attributionStates, type Entry, type Exposure, type AttributionState } from './tables.js';

/** How many of a person's latest entries and open refunds are always kept. Older ones stand as they were counted. */
const [ENTRIES_KEPT, OPEN_REFUNDS_KEPT] = [5000, 100];

/** In order. A sign of -1 takes out an equal one. */
export interface Additions {
  entries: [Entry, sign: number][];
  openRefunds: [Sale, sign: number][];
  exposures: Exposure[];
}

export const noAdditions = (): Additions => ({ entries: [], openRefunds: [], exposures: [] });

/** The id under which this user's attribution state is kept. */
export const personOf = (rows: RowReader, userId: string): string =>
  rows.get(attributionStates, userId).tiedTo ?? userId;

/**
 * Changes attribution state, and the figures that derive from it. Each figure is a function of a whole state, taken off
 * as it was and added as it is, so a click or a sign-in that arrives after the purchase gives the same result.
 */
export class Attributor {
  constructor(
    private readonly rows: Rows,
    private readonly config: Config,
    private readonly changes: ResultChanges,
    private readonly send: Send,
  ) {}

  /** `counted` holds settled refunds that the additions bring along. */
  add(personId: string, { entries, openRefunds, exposures }: Additions, counted: Sale[] = []): void {
    const known = this.rows.get(attributionStates, personId).exposures;
    const isKnown = ([test, , time]: Exposure) => known?.some((first) => first[0] === test && first[2] < time);
    if (entries.length + openRefunds.length === 0 && exposures.every(isKnown)) return;

    const state = this.rows.edit(attributionStates, personId);
    const articles = new Set(entries.map(([[, articleId]]) => articleId));
    for (const [refund] of openRefunds) articles.add(articleIn(refund));
    const before = this.#count(state, -1, articles);
    change(state.entries, entries, (a, b) => a[0] === b[0] && a.every((field, i) => field === b[i]));
    if (openRefunds.length) {
      change((state.openRefunds ??= []), openRefunds, (a, b) => JSON.stringify(a) === JSON.stringify(b));
    }
    if (exposures.length) state.exposures = firstExposures([...(state.exposures ?? []), ...exposures]);
    const after = this.#count(state, 1, articles);
    sendDifference([...counted, ...before], after, () => ['analytics', 'product-report'], this.send);
    trim(state);
  }

  /** Moves the visitor's attribution state into the user's. */
  tie(visitorId: string, userId: string): void {
    const { rows } = this;
    const from = personOf(rows, visitorId);
    const to = personOf(rows, userId);
    if (from === to) return;
    const moved = rows.get(attributionStates, from);
    const added = <Item>(items: Item[] = []) => items.map((item): [Item, number] => [item, 1]);
    const { entries, openRefunds, exposures = [] } = moved;
    this.add(to, { entries: added(entries), openRefunds: added(openRefunds), exposures }, this.#count(moved, -1));
    const visitorIds = [from, ...(moved.visitorIds ?? [])];
    (rows.edit(attributionStates, to).visitorIds ??= []).push(...visitorIds);
    for (const id of visitorIds) {
      Object.assign(rows.edit(attributionStates, id), {
        entries: [],
        openRefunds: undefined,
        exposures: undefined,
        visitorIds: undefined,
        tiedTo: to,
      });
    }
  }

  /** Returns the open refunds as they are settled. */
  #count({ entries, openRefunds = [], exposures }: AttributionState, sign: number, articles?: Set<string>): Sale[] {
    const { creditWindow, experimentWindow } = this.config;
    const settled = settleRefunds(openRefunds, entries);
    const all = settled.length ? [...entries, ...settled.map(tradeOf)] : entries;
    credit(
      articles ? all.filter(([, articleId]) => articles.has(articleId)) : all,
      sign,
      creditWindow.ms,
      this.changes,
    );
    if (exposures) countOutcomes(this.rows, outcomesOf(all, exposures, experimentWindow.ms), sign);
    return settled;
  }
}

function change<Item>(items: Item[], changes: [Item, number][], isEqual: (a: Item, b: Item) => boolean): void {
  for (const [item, sign] of changes) {
    const place = sign > 0 ? -1 : items.findLastIndex((known) => isEqual(known, item));
    if (sign > 0) items.push(item);
    else if (place >= 0) items.splice(place, 1);
  }
}

function trim(state: AttributionState): void {
  if (state.openRefunds && state.openRefunds.length > 2 * OPEN_REFUNDS_KEPT) {
    const oldest = state.openRefunds
      .sort((a, b) => a.time - b.time)
      .splice(0, state.openRefunds.length - OPEN_REFUNDS_KEPT);
    for (const refund of settleRefunds(oldest, state.entries)) state.entries.push(tradeOf(refund));
  }
  if (state.entries.length > 2 * ENTRIES_KEPT) {
    state.entries = state.entries.sort((a, b) => a[0] - b[0]).slice(-ENTRIES_KEPT);
  }
}

/** Removes an id's attribution state and every mention of the id. What was counted stays. Returns its visitors. */
export function forget(rows: Rows, userId: string): string[] {
  const { tiedTo, visitorIds = [] } = rows.get(attributionStates, userId);
  if (tiedTo !== undefined) {
    const state = rows.edit(attributionStates, tiedTo);
    state.visitorIds = state.visitorIds?.filter((id) => id !== userId);
    state.openRefunds &&= state.openRefunds.map((sale) =>
      sale.userId === userId ? { ...sale, userId: tiedTo } : sale,
    );
  }
  for (const id of [userId, ...visitorIds]) rows.remove(attributionStates, id);
  return visitorIds;
}
