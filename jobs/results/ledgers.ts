import type { Config } from '../../schema/config/index.js';
import type { RowReader, Rows } from '../rows/rows.js';
import type { ResultChanges } from './changes.js';
import { credit } from './credit.js';
import { countOutcomes, firstExposures, outcomesOf } from './outcomes.js';
import { ledgers, type Entry, type Exposure, type Ledger } from './tables.js';

/** How many of a person's latest entries are always kept. The credit of older ones stands as it is. */
const ENTRIES_KEPT = 5000;

export interface Additions {
  entries: Entry[];
  exposures: Exposure[];
}

/** The id under which this user's ledger is kept. */
export const personOf = (rows: RowReader, userId: string): string => rows.get(ledgers, userId).tiedTo ?? userId;

/**
 * Changes ledgers, and the figures that derive from them. Each figure is a function of a whole ledger, taken off as it
 * was and added as it is, so a click or a sign-in that arrives after the purchase gives the same result.
 */
export class Bookkeeper {
  constructor(
    private readonly rows: Rows,
    private readonly config: Config,
    private readonly changes: ResultChanges,
  ) {}

  add(personId: string, { entries, exposures }: Additions): void {
    const known = this.rows.get(ledgers, personId).exposures;
    const isKnown = ([test, , time]: Exposure) => known?.some((first) => first[0] === test && first[2] < time);
    if (entries.length === 0 && exposures.every(isKnown)) return;

    const ledger = this.rows.edit(ledgers, personId);
    const products = new Set(entries.map(([, productId]) => productId));
    this.#count(ledger, -1, products);
    for (const entry of entries) ledger.entries.push(entry);
    if (exposures.length) ledger.exposures = firstExposures([...(ledger.exposures ?? []), ...exposures]);
    this.#count(ledger, 1, products);
    if (ledger.entries.length <= 2 * ENTRIES_KEPT) return;
    ledger.entries = ledger.entries.sort((a, b) => a[0] - b[0]).slice(-ENTRIES_KEPT);
  }

  /** Moves the visitor's ledger into the user's. */
  tie(visitorId: string, userId: string): void {
    const { rows } = this;
    const from = personOf(rows, visitorId);
    const to = personOf(rows, userId);
    if (from === to) return;
    const moved = rows.get(ledgers, from);
    this.#count(moved, -1);
    this.add(to, { entries: moved.entries, exposures: moved.exposures ?? [] });
    const visitorIds = [from, ...(moved.visitorIds ?? [])];
    (rows.edit(ledgers, to).visitorIds ??= []).push(...visitorIds);
    for (const id of visitorIds) {
      Object.assign(rows.edit(ledgers, id), { entries: [], exposures: undefined, visitorIds: undefined, tiedTo: to });
    }
  }

  #count(ledger: Ledger, sign: number, products?: Set<string>): void {
    const { creditWindow, experimentWindow } = this.config;
    const entries = products ? ledger.entries.filter(([, productId]) => products.has(productId)) : ledger.entries;
    credit(entries, sign, creditWindow.ms, this.changes);
    if (ledger.exposures) countOutcomes(this.rows, outcomesOf(ledger, experimentWindow.ms), sign);
  }
}

/** Removes an id's ledger and every mention of the id. What was counted stays. */
export function forget(rows: Rows, userId: string): void {
  const { tiedTo, visitorIds = [] } = rows.get(ledgers, userId);
  if (tiedTo !== undefined) {
    const ledger = rows.edit(ledgers, tiedTo);
    ledger.visitorIds = ledger.visitorIds?.filter((id) => id !== userId);
  }
  for (const id of [userId, ...visitorIds]) rows.remove(ledgers, id);
}
