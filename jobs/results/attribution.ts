import type { Config } from '../../schema/config/index.js';
import type { RowReader, Rows } from '../rows/rows.js';
import type { ResultChanges } from './changes.js';
import { credit } from './credit.js';
import { countOutcomes, firstExposures, outcomesOf } from './outcomes.js';
import { attributionStates, type Entry, type Exposure, type AttributionState } from './tables.js';

/** How many of a person's latest entries are always kept. The credit of older ones stands as it is. */
const ENTRIES_KEPT = 5000;

export interface Additions {
  entries: Entry[];
  exposures: Exposure[];
}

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
  ) {}

  add(personId: string, { entries, exposures }: Additions): void {
    const known = this.rows.get(attributionStates, personId).exposures;
    const isKnown = ([test, , time]: Exposure) => known?.some((first) => first[0] === test && first[2] < time);
    if (entries.length === 0 && exposures.every(isKnown)) return;

    const state = this.rows.edit(attributionStates, personId);
    const products = new Set(entries.map(([, productId]) => productId));
    this.#count(state, -1, products);
    for (const entry of entries) state.entries.push(entry);
    if (exposures.length) state.exposures = firstExposures([...(state.exposures ?? []), ...exposures]);
    this.#count(state, 1, products);
    if (state.entries.length <= 2 * ENTRIES_KEPT) return;
    state.entries = state.entries.sort((a, b) => a[0] - b[0]).slice(-ENTRIES_KEPT);
  }

  /** Moves the visitor's attribution state into the user's. */
  tie(visitorId: string, userId: string): void {
    const { rows } = this;
    const from = personOf(rows, visitorId);
    const to = personOf(rows, userId);
    if (from === to) return;
    const moved = rows.get(attributionStates, from);
    this.#count(moved, -1);
    this.add(to, { entries: moved.entries, exposures: moved.exposures ?? [] });
    const visitorIds = [from, ...(moved.visitorIds ?? [])];
    (rows.edit(attributionStates, to).visitorIds ??= []).push(...visitorIds);
    for (const id of visitorIds) {
      Object.assign(rows.edit(attributionStates, id), {
        entries: [],
        exposures: undefined,
        visitorIds: undefined,
        tiedTo: to,
      });
    }
  }

  #count(state: AttributionState, sign: number, products?: Set<string>): void {
    const { creditWindow, experimentWindow } = this.config;
    const entries = products ? state.entries.filter(([, productId]) => products.has(productId)) : state.entries;
    credit(entries, sign, creditWindow.ms, this.changes);
    if (state.exposures) countOutcomes(this.rows, outcomesOf(state, experimentWindow.ms), sign);
  }
}

/** Removes an id's attribution state and every mention of the id. What was counted stays. */
export function forget(rows: Rows, userId: string): void {
  const { tiedTo, visitorIds = [] } = rows.get(attributionStates, userId);
  if (tiedTo !== undefined) {
    const state = rows.edit(attributionStates, tiedTo);
    state.visitorIds = state.visitorIds?.filter((id) => id !== userId);
  }
  for (const id of [userId, ...visitorIds]) rows.remove(attributionStates, id);
}
