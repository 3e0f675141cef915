import type { Action } from '../../../schema/actions.js';
import { readEventText } from '../../../schema/event-forms.js';
import { MAX_AMOUNT, timeFault, type ShopEvent } from '../../../schema/event.js';
import { hashText } from '../../../schema/id.js';
import { ABSENT, type Layout } from '../columns/layout.js';
import type { Table } from '../columns/table.js';
import { RowFault } from '../faults.js';
import { newFileEvent, noValues, SLOTS, toFileEvent, type FieldValue, type FileEvent } from '../file-event.js';
import type { Row } from '../files/sheet.js';
import type { SalesTally } from '../sales-tally.js';
import { withoutPersonal } from '../spellings/personal.js';
import { AmountReader, isNegative } from '../values/amounts.js';
import { idReaderOf, type IdReader } from '../values/ids.js';
import { EventActions, isTrade } from './event-actions.js';
import { contextOf } from './event-context.js';
import { EventCurrencies } from './event-currencies.js';
import { FieldReader, readFingerprint, readText } from './event-fields.js';
import { AMOUNT_FIELDS, eventLayout } from './event-layout.js';
import { EventTimes } from './event-times.js';
import { EventUsers } from './event-users.js';
import { OrderStatuses, type LineKind } from './order-statuses.js';

export interface EventSetting {
  /** Which of the import's sheets this is. */
  sheet: number;
  timeZone: string;
  /** The shop's, if it is set. */
  currency?: string;
  arrivedAt: number;
}

const cellAt = (cells: unknown[], at: number) => (at === ABSENT ? undefined : cells[at]);

function lineKindOf(action: Action, isNegativeQuantity: boolean): LineKind | undefined {
  if (action === 'refund') return 'refund';
  return isNegativeQuantity ? 'return' : action === 'buy' ? 'purchase' : undefined;
}

/** Turns rows into events. It makes the checks of the event schema by hand, since zod would cost more than all the rest. */
export class EventReader {
  readonly layout: Layout<'events'>;
  readonly #table: Table;
  readonly #setting: EventSetting;
  readonly #sales: SalesTally;
  readonly #readId: IdReader;
  readonly #users: EventUsers;
  readonly #actions: EventActions;
  readonly #times: EventTimes;
  readonly #statuses: OrderStatuses;
  readonly #currencies: EventCurrencies;
  readonly #amounts: AmountReader;
  readonly #amountFields: FieldReader;
  readonly #textFields: FieldReader;

  constructor(table: Table, setting: EventSetting, sales: SalesTally) {
    this.#table = table;
    this.#setting = setting;
    this.#sales = sales;
    this.#readId = idReaderOf(table.sheet);
    const layout = (this.layout = eventLayout(table));
    this.#actions = new EventActions(table, layout);
    if (table.sample.length) this.#actions.requireOne();
    const isOrderExport = !this.#isExport && this.#actions.areAllTrades();
    this.#users = new EventUsers(table, layout, this.#readId, isOrderExport);
    this.#times = new EventTimes(table, layout, setting.timeZone);
    this.#statuses = new OrderStatuses(table, layout, isOrderExport, (cells) => {
      const action = this.#actions.peek(cells);
      return action ? lineKindOf(action, isNegative(cellAt(cells, layout.at.quantity))) : undefined;
    });
    this.#currencies = new EventCurrencies(table, layout, setting.currency);
    this.#amounts = new AmountReader(table, () => AMOUNT_FIELDS.map((field) => layout.at[field]));
    this.#amountFields = new FieldReader(layout, { amount: (cell, field) => this.#amounts.read(cell, field) });
    this.#textFields = new FieldReader(layout, { label: this.#readId, text: readText });
  }

  /** No event for a row that is skipped, two for a purchase that was refunded, and several for a click record's count. */
  read(row: Row): FileEvent[] {
    if (row.isOlderForm) return this.#readOlderForm(row.text);
    if (row.fault) throw new RowFault(row.fault);
    const { cells } = row;
    const { at } = this.layout;
    const action = this.#actions.read(cells);
    if (!action) return [];
    const userId = this.#users.read(cells);
    if (userId === undefined && !isTrade(action)) throw new RowFault('userId: is missing');
    const productId = this.#readId(cellAt(cells, at.productId), 'productId');
    if (productId === undefined) throw new RowFault('productId: is missing');
    const time = this.#readTime(cells);

    const optional = noValues();
    const keepsPrice = this.#readAmounts(optional, row, action);
    const kind = lineKindOf(action, !this.#isExport && (optional[SLOTS.quantity] as number) < 0);
    const isRefund = kind === 'refund' || kind === 'return';
    // An export is read back as it is, whatever its signs.
    if (isRefund && !this.#isExport)
      for (const slot of [SLOTS.quantity, SLOTS.value]) optional[slot] &&= Math.abs(optional[slot] as number);
    this.#textFields.readInto(optional, cells);
    const currency = this.#currencies.read(cells);
    optional[SLOTS.context] = contextOf(cells, this.layout, keepsPrice, currency, this.#table.notes);
    optional[SLOTS.fingerprint] = readFingerprint(cellAt(cells, at.fingerprint));
    const { sheet, arrivedAt } = this.#setting;
    const event = newFileEvent(userId!, productId, isRefund ? 'refund' : action, time ?? arrivedAt, optional, sheet);
    event.isTimeless = time === undefined;
    if (!kind) return [event];

    if (this.#users.isGuest(userId)) {
      event.isCustomerZero = userId !== undefined;
      event.userId = this.#users.guestOf(row, optional[SLOTS.orderId] as string | undefined, time);
    }
    const outcome = this.#statuses.outcomeOf(cells, kind);
    const value = optional[SLOTS.value] as number | undefined;
    event.isCancelled = outcome === 'noSale';
    this.#sales.add(event, value && (outcome === 'refunded' ? 0 : isRefund ? -Math.abs(value) : value), currency);
    return outcome === 'refunded' ? [event, refundOf(event)] : [event];
  }

  get #isExport(): boolean {
    return this.layout.at.fingerprint !== ABSENT;
  }

  priceOf({ cells }: Row): number | undefined {
    return this.#amounts.read(cellAt(cells, this.layout.at.price), 'price');
  }

  userOf({ cells }: Row): string | undefined {
    return this.#users.read(cells);
  }

  #readTime(cells: unknown[]): number | undefined {
    const time = this.#times.read(cells);
    const fault = time === undefined ? undefined : timeFault(time, this.#setting.arrivedAt);
    if (fault) throw new RowFault(fault);
    if (time === undefined) this.#table.notes.add('Rows without a time are given the present one.');
    return time;
  }

  /** Returns whether the row has a price that gave no value. */
  #readAmounts(optional: FieldValue[], row: Row, action: Action): boolean {
    this.#amountFields.readInto(optional, row.cells);
    const quantity = optional[SLOTS.quantity] as number | undefined;
    const price = this.priceOf(row);
    if (optional[SLOTS.value] !== undefined || price === undefined) return false;
    if (quantity === undefined && !isTrade(action)) return true;
    const value = (optional[SLOTS.value] = Number((price * (quantity ?? 1)).toPrecision(14)));
    if (Math.abs(value) > MAX_AMOUNT) throw new RowFault('value: quantity times price is too large');
    return false;
  }

  #readOlderForm(text: string): FileEvent[] {
    const { sheet, arrivedAt } = this.#setting;
    const { events, reason } = readEventText(text, arrivedAt);
    if (!events) throw new RowFault(reason);
    return events.map((event) => {
      const context = withoutPersonal(event.context) as ShopEvent['context'];
      const read = toFileEvent({ ...event, context }, sheet, event.time === arrivedAt);
      this.#sales.add(read, undefined);
      return read;
    });
  }
}

/** With no value, it takes off what its purchase cost, be that a voucher's negative amount. */
function refundOf(purchase: FileEvent): FileEvent {
  const optional = purchase.optional.slice();
  optional[SLOTS.value] = undefined;
  optional[SLOTS.id] &&= `refund:${hashText(optional[SLOTS.id] as string).toString(36)}`;
  return { ...purchase, action: 'refund', optional, isCustomerZero: false };
}
