import { quote } from '../../../schema/errors.js';
import { readEventText } from '../../../schema/event-forms.js';
import { timeFault, type ShopEvent } from '../../../schema/event.js';
import { ABSENT, type Layout } from '../columns/layout.js';
import { EMAIL_NAMES } from '../columns/names.js';
import type { Table } from '../columns/table.js';
import type { FileEvent } from '../event-columns.js';
import { RowFault } from '../faults.js';

import { isBlank, type Row } from '../files/sheet.js';
import { AmountReader } from '../values/amounts.js';
import { idReaderOf, type IdReader } from '../values/ids.js';
import { EventActions } from './event-actions.js';
import { contextOf } from './event-context.js';
import { eventLayout } from './event-layout.js';
import { EventTimes } from './event-times.js';

export interface EventSetting {
  /** Which of the import's sheets this is. */
  sheet: number;
  timeZone: string;
  arrivedAt: number;
}

const cellAt = (cells: unknown[], at: number) => (at === ABSENT ? undefined : cells[at]);

/** Turns rows into events. It makes the checks of the event schema by hand, since zod would cost more than all the rest. */
export class EventReader {
  readonly layout: Layout<'events'>;
  readonly #table: Table;
  readonly #setting: EventSetting;
  readonly #readId: IdReader;
  readonly #actions: EventActions;
  readonly #times: EventTimes;
  readonly #amounts: AmountReader;
  readonly #emailAt: number;

  constructor(table: Table, setting: EventSetting) {
    this.#table = table;
    this.#setting = setting;
    this.#readId = idReaderOf(table.sheet);
    const layout = (this.layout = eventLayout(table));
    this.#emailAt = table.sheet.kind === 'json' ? ABSENT : layout.find(EMAIL_NAMES, layout.free);
    this.#actions = new EventActions(table, layout);
    if (table.sample.length) this.#actions.requireOne();
    this.#times = new EventTimes(table, layout, setting.timeZone);
    this.#amounts = new AmountReader(table, () => [layout.at.quantity, layout.at.value, layout.at.price]);
  }

  /** No event for a row that is skipped, and several for a click record with a count. */
  read(row: Row): FileEvent[] {
    if (row.isOlderForm) return this.#readOlderForm(row.text);
    if (row.fault) throw new RowFault(row.fault);
    const { cells } = row;
    const { at } = this.layout;
    let action = this.#actions.read(cells);
    if (!action) return [];
    const userId = this.#readUser(cells);
    const productId = this.#label(cells, at.productId, 'productId');
    if (productId === undefined) throw new RowFault('productId: is missing');
    const time = this.#times.read(cells);
    const fault = time === undefined ? undefined : timeFault(time, this.#setting.arrivedAt);
    if (fault) throw new RowFault(fault);
    if (time === undefined) this.#table.notes.add('Rows without a time are given the present one.');

    let quantity = this.#amounts.read(cellAt(cells, at.quantity), 'quantity');
    let value = this.#amounts.read(cellAt(cells, at.value), 'value');
    const price = this.priceOf(row);
    const isTrade = quantity !== undefined || action === 'buy' || action === 'refund';
    if (value === undefined && price !== undefined && isTrade) {
      value = Number((price * (quantity ?? 1)).toPrecision(14));
      if (Math.abs(value) > 1e12) throw new RowFault('value: quantity times price is too large');
    }
    // An export is read back as it is, whatever its signs.
    if (!this.#isExport && (action === 'refund' || (quantity !== undefined && quantity < 0))) {
      action = 'refund';
      quantity &&= Math.abs(quantity);
      value &&= Math.abs(value);
    }
    const event: FileEvent = {
      id: this.#label(cells, at.id, 'id'),
      userId,
      productId,
      action,
      time: time ?? this.#setting.arrivedAt,
      channel: this.#label(cells, at.channel, 'channel'),
      source: this.#label(cells, at.source, 'source'),
      orderId: this.#label(cells, at.orderId, 'orderId'),
      quantity,
      value,
      recommendationId: readRecommendationId(cellAt(cells, at.recommendationId)),
      context: contextOf(cells, this.layout, value === undefined && price !== undefined, this.#table.notes),
      fingerprint: readFingerprint(cellAt(cells, at.fingerprint)),
      sheet: this.#setting.sheet,
      isTimeless: time === undefined,
    };
    return [event];
  }

  get #isExport(): boolean {
    return this.layout.at.fingerprint !== ABSENT;
  }

  priceOf({ cells }: Row): number | undefined {
    return this.#amounts.read(cellAt(cells, this.layout.at.price), 'price');
  }

  userOf({ cells }: Row): string {
    return this.#readUser(cells);
  }

  #label(cells: unknown[], at: number, field: string): string | undefined {
    return at === ABSENT ? undefined : this.#readId(cells[at], field);
  }

  /** Shops give every guest the customer number 0, or none. The prefix keeps session 17 apart from customer 17. */
  #readUser(cells: unknown[]): string {
    const userId = this.#label(cells, this.layout.at.userId, 'userId');
    if (userId !== undefined && userId !== '0') return userId;
    const email = this.#label(cells, this.#emailAt, 'userId');
    if (email) this.#table.notes.add('A guest, whose user is 0 or empty, is known by their e-mail address.');
    const known = email ?? userId;
    if (known) return known;
    const session = this.#label(cells, this.layout.at.sessionId, 'sessionId');
    if (session === undefined) throw new RowFault('userId: is missing');
    this.#table.notes.add('Rows without a user are given the user "session:" and their session id.');
    return this.#readId(`session:${session}`, 'sessionId')!;
  }

  #readOlderForm(text: string): FileEvent[] {
    const { sheet, arrivedAt } = this.#setting;
    const { events, reason } = readEventText(text, arrivedAt);
    if (!events) throw new RowFault(reason);
    return events.map(({ context, ...event }: ShopEvent) => ({
      ...event,
      context: context && JSON.stringify(context),
      sheet,
      isTimeless: event.time === arrivedAt,
    }));
  }
}

function readRecommendationId(cell: unknown): string | undefined {
  if (isBlank(cell)) return undefined;
  if (typeof cell === 'string' && cell.length <= 2048) return cell;
  throw new RowFault('recommendationId: must be text of at most 2048 characters');
}

function readFingerprint(cell: unknown): number | undefined {
  if (isBlank(cell)) return undefined;
  if (Number.isSafeInteger(cell) && (cell as number) >= 0) return cell as number;
  throw new RowFault(`fingerprint: ${quote(cell)} is not one that an export wrote`);
}
