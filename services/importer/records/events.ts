import { quote } from '../../../schema/errors.js';
import { contextFault, readEventText } from '../../../schema/event-forms.js';
import { timeFault, type ShopEvent } from '../../../schema/event.js';
import { ABSENT, type Layout } from '../columns/layout.js';
import type { Table } from '../columns/table.js';
import type { FileEvent } from '../event-columns.js';
import { RowFault } from '../faults.js';
import { isObject } from '../files/json.js';
import { isBlank, type Row } from '../files/sheet.js';
import { AmountReader } from '../values/amounts.js';
import { idReaderOf, type IdReader } from '../values/ids.js';
import { EventActions } from './event-actions.js';
import { eventLayout } from './event-layout.js';
import { EventTimes } from './event-times.js';

export interface EventSetting {
  /** Which of the import's sheets this is. */
  sheet: number;
  timeZone: string;
  arrivedAt: number;
}

const cellAt = (cells: unknown[], at: number) => (at === ABSENT ? undefined : cells[at]);

/** Turns rows into events. It makes the checks of the event schema by hand, which takes a tenth of the time. */
export class EventReader {
  readonly layout: Layout<'events'>;
  readonly #table: Table;
  readonly #setting: EventSetting;
  readonly #readId: IdReader;
  readonly #actions: EventActions;
  readonly #times: EventTimes;
  readonly #amounts: AmountReader;

  constructor(table: Table, setting: EventSetting) {
    this.#table = table;
    this.#setting = setting;
    this.#readId = idReaderOf(table.sheet);
    const layout = (this.layout = eventLayout(table));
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
    const userId = this.#label(cells, at.userId, 'userId') ?? this.#visitor(cells);
    const productId = this.#label(cells, at.productId, 'productId');
    if (productId === undefined) throw new RowFault('productId: is missing');
    const time = this.#times.read(cells);
    const fault = time === undefined ? undefined : timeFault(time, this.#setting.arrivedAt);
    if (fault) throw new RowFault(fault);
    if (time === undefined) this.#table.notes.add('Rows without a time are given the present one.');

    let quantity = this.#amounts.read(cellAt(cells, at.quantity), 'quantity');
    let value = this.#amounts.read(cellAt(cells, at.value), 'value');
    const price = this.priceOf(row);
    if (
      value === undefined &&
      price !== undefined &&
      (quantity !== undefined || action === 'buy' || action === 'refund')
    ) {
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
      context: this.#readContext(cells, value === undefined ? price : undefined),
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

  /** The user that a rejected row names, so that erasing the user finds it. */
  userOf({ cells }: Row): string | undefined {
    try {
      return this.#label(cells, this.layout.at.userId, 'userId');
    } catch {
      return undefined;
    }
  }

  #label(cells: unknown[], at: number, field: string): string | undefined {
    return at === ABSENT ? undefined : this.#readId(cells[at], field);
  }

  /** The prefix keeps session 17 apart from customer 17. */
  #visitor(cells: unknown[]): string {
    const session = this.#label(cells, this.layout.at.sessionId, 'sessionId');
    if (session === undefined) throw new RowFault('userId: is missing');
    this.#table.notes.add('Rows without a user are given the user "session:" and their session id.');
    return this.#readId(`session:${session}`, 'sessionId')!;
  }

  #readContext(cells: unknown[], unusedPrice: number | undefined): string | undefined {
    const { at, extras } = this.layout;
    const given = cellAt(cells, at.context);
    if (!extras.length && at.sessionId === ABSENT && isBlank(given) && unusedPrice === undefined) return undefined;
    const entries: [string, unknown][] = [];
    for (const { at: column, name } of extras) if (!isBlank(cells[column])) entries.push([name, cells[column]]);
    if (!isBlank(cellAt(cells, at.sessionId))) entries.push([this.layout.headerOf('sessionId'), cells[at.sessionId]]);
    if (unusedPrice !== undefined) entries.push([this.layout.headerOf('price'), unusedPrice]);
    if (!isBlank(given))
      entries.push(...(isObject(given) ? Object.entries(given) : [['context', given] as [string, unknown]]));
    if (!entries.length && !isObject(given)) return undefined;

    const context = Object.fromEntries(entries);
    const isFlat = entries.every(([, value]) => typeof value !== 'object');
    const text = isFlat ? JSON.stringify(context) : undefined;
    const fault = text && text.length < 4096 ? undefined : contextFault(context);
    if (fault) throw new RowFault(`${fault}; --columns can skip a column`);
    return text ?? JSON.stringify(context);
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
