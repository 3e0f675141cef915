import { readEventText } from '../../../schema/event-forms.js';
import { MAX_AMOUNT, timeFault } from '../../../schema/event.js';
import { ABSENT, type Layout } from '../columns/layout.js';
import { EMAIL_NAMES } from '../spellings/names.js';
import type { Table } from '../columns/table.js';
import { RowFault } from '../faults.js';
import { noValues, SLOTS, toFileEvent, type FileEvent } from '../file-event.js';
import type { Row } from '../files/sheet.js';
import { AmountReader } from '../values/amounts.js';
import { idReaderOf, type IdReader } from '../values/ids.js';
import { EventActions } from './event-actions.js';
import { contextOf } from './event-context.js';
import { FieldReader, readFingerprint, readText } from './event-fields.js';
import { AMOUNT_FIELDS, eventLayout } from './event-layout.js';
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
  readonly #amountFields: FieldReader;
  readonly #textFields: FieldReader;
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
    this.#amounts = new AmountReader(table, () => AMOUNT_FIELDS.map((field) => layout.at[field]));
    this.#amountFields = new FieldReader(layout, { amount: (cell, field) => this.#amounts.read(cell, field) });
    this.#textFields = new FieldReader(layout, { label: this.#readId, text: readText });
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

    const optional = noValues();
    this.#amountFields.readInto(optional, cells);
    let quantity = optional[SLOTS.quantity] as number | undefined;
    let value = optional[SLOTS.value] as number | undefined;
    const price = this.priceOf(row);
    const isTrade = quantity !== undefined || action === 'buy' || action === 'refund';
    if (value === undefined && price !== undefined && isTrade) {
      value = Number((price * (quantity ?? 1)).toPrecision(14));
      if (Math.abs(value) > MAX_AMOUNT) throw new RowFault('value: quantity times price is too large');
    }
    // An export is read back as it is, whatever its signs.
    if (!this.#isExport && (action === 'refund' || (quantity !== undefined && quantity < 0))) {
      action = 'refund';
      quantity &&= Math.abs(quantity);
      value &&= Math.abs(value);
    }
    optional[SLOTS.quantity] = quantity;
    optional[SLOTS.value] = value;
    this.#textFields.readInto(optional, cells);
    const keepsPrice = value === undefined && price !== undefined;
    optional[SLOTS.context] = contextOf(cells, this.layout, keepsPrice, this.#table.notes);
    optional[SLOTS.fingerprint] = readFingerprint(cellAt(cells, at.fingerprint));
    const { sheet, arrivedAt } = this.#setting;
    return [{ userId, productId, action, time: time ?? arrivedAt, optional, sheet, isTimeless: time === undefined }];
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
    return events.map((event) => toFileEvent(event, sheet, event.time === arrivedAt));
  }
}
