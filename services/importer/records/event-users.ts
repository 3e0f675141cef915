import { hashText } from '../../../schema/id.js';
import { guestOf } from '../../../schema/via.js';
import { ABSENT, type Layout } from '../columns/layout.js';
import type { Table } from '../columns/table.js';
import { CUSTOMER_ZERO } from '../file-event.js';
import type { Row } from '../files/sheet.js';
import { EMAIL_NAMES } from '../spellings/names.js';
import type { IdReader } from '../values/ids.js';

const CUSTOMER = /customer|client|kunde|客户/i;

/** Reads whose event a row is. */
export class EventUsers {
  readonly #emailAt: number;
  /** Shops give every guest the customer number 0. In a log of behaviour, 0 is a user like any other. */
  readonly #hasGuestNumber: boolean;

  constructor(
    private readonly table: Table,
    private readonly layout: Layout<'events'>,
    private readonly readId: IdReader,
    isOrderExport: boolean,
  ) {
    this.#emailAt = table.sheet.kind === 'json' ? ABSENT : layout.find(EMAIL_NAMES, layout.free);
    this.#hasGuestNumber = isOrderExport && (layout.has('orderId') || CUSTOMER.test(layout.headerOf('userId')));
  }

  /** Undefined if the row names nobody. The prefix keeps session 17 apart from customer 17. */
  read(cells: unknown[]): string | undefined {
    const userId = this.#label(cells, this.layout.at.userId, 'userId');
    if (userId !== undefined && userId !== CUSTOMER_ZERO) return userId;
    const email = this.#label(cells, this.#emailAt, 'userId');
    if (email) this.table.notes.add('A guest, whose user is 0 or empty, is known by their e-mail address.');
    const known = email ?? userId;
    if (known) return known;
    const session = this.#label(cells, this.layout.at.sessionId, 'sessionId');
    if (session === undefined) return undefined;
    this.table.notes.add('Rows without a user are given the user "session:" and their session id.');
    return this.readId(`session:${session}`, 'sessionId');
  }

  isGuest(userId: string | undefined): boolean {
    return userId === undefined || (userId === CUSTOMER_ZERO && this.#hasGuestNumber);
  }

  /** The same in every import of the row: by its order, else by its instant, else by all that it says. */
  guestOf({ text }: Row, orderId: string | undefined, time: number | undefined): string {
    const { notes, options } = this.table;
    notes.add('Each order with no customer is given a user of its own, whose id starts with "guest:".');
    const order = orderId ?? `@${time ?? hashText(text).toString(36)}`;
    return guestOf(options.source ? `${options.source}:${order}` : order);
  }

  #label(cells: unknown[], at: number, field: string): string | undefined {
    return at === ABSENT ? undefined : this.readId(cells[at], field);
  }
}
