import { z } from 'zod';
import { orderKeyOf } from '../../jobs/order-key.js';
import { ordersOf } from '../../jobs/orders/count.js';
import { customerKeyOf } from '../../jobs/orders/job.js';
import {
  FLAG_BITS,
  indexColumn,
  orderDays,
  orderIndex,
  orderRows,
  splitIndexColumn,
} from '../../jobs/orders/tables.js';
import { orderKeysOf } from '../../jobs/orders/user-orders.js';
import type { RowReader } from '../../jobs/rows/rows.js';
import type { Order, OrderFlag, OrderList } from '../../schema/api/orders.js';
import type { Config } from '../../schema/config/index.js';
import { DAY_MS } from '../../schema/time.js';
import { fromCursor, toCursor } from '../ports/cursors.js';
import { assumedCurrency } from '../ports/shop-currency.js';
import type { PageRequest, Stores } from '../ports/stores.js';
import { OrderReplies } from './order-reply.js';

const CELLS_AT_ONCE = 1000;
const columnShape = z.string().regex(/^[\da-z]{10}:[\da-z+-]{0,200}:\d{0,9}$/);

export interface OrderFilter {
  /** `[from, to)`. */
  from?: number;
  to?: number;
  flag?: OrderFlag;
  userId?: string;
}

/** Reads orders as they count. */
export class OrderBook {
  constructor(
    private readonly stores: Pick<Stores, 'tables' | 'catalogue'>,
    private readonly config: Config,
  ) {}

  async get(id: string, userId?: string): Promise<Order | undefined> {
    const key = orderKeyOf(id);
    const keys = userId === undefined ? [key] : [key, customerKeyOf(key, userId)];
    return this.#read((rows, replies) => {
      const orders = keys.flatMap((one) => ordersOf(rows.get(orderRows, one)));
      const order = orders.find(({ reports }) => reports.some((report) => report.userId === (userId ?? report.userId)));
      return order && replies.of(id, order);
    });
  }

  /** Latest first. */
  async list(filter: OrderFilter, { limit, cursor }: PageRequest): Promise<OrderList> {
    const { from = 0, to, userId } = filter;
    const after = fromCursor(cursor, columnShape) ?? (to === undefined ? undefined : indexColumn(to - 1, '', ''));
    const columns: string[] = [];
    for await (const column of userId === undefined ? this.#indexed(filter, after) : this.#ofUser(userId, filter)) {
      if (column <= (after ?? '')) continue;
      if (splitIndexColumn(column).time < from || columns.push(column) > limit) break;
    }
    const items = await this.#read((rows, replies) =>
      columns.slice(0, limit).flatMap((column) => {
        const { key, place } = splitIndexColumn(column);
        const row = rows.get(orderRows, key);
        const order = ordersOf(row)[place];
        return order ? replies.of(row.id, order) : [];
      }),
    );
    return { items, next: columns.length > limit ? toCursor(columns[limit - 1]) : undefined };
  }

  count(flag: OrderFlag): Promise<number> {
    return this.stores.tables.read((rows) => rows.get(orderDays, flag).counts.reduce((sum, count) => sum + count, 0));
  }

  async *#indexed({ flag, from = 0 }: OrderFilter, after: string | undefined): AsyncGenerator<string> {
    const { tables } = this.stores;
    const until = after === undefined ? Infinity : splitIndexColumn(after).time;
    const days = (await tables.read((rows) => rows.get(orderDays, flag ?? 'all').entries()))
      .flatMap(([day, count]) => (count > 0 ? Number(day) : []))
      .filter((day) => day * DAY_MS <= until && (day + 1) * DAY_MS > from);
    for (const day of days.sort((a, b) => b - a)) {
      let cursor = after && toCursor(after);
      do {
        const page = await tables.cells(orderIndex, String(day), { limit: CELLS_AT_ONCE, cursor });
        for (const [column, bits] of page.items) if (!flag || bits & FLAG_BITS[flag]) yield column;
        cursor = page.next;
      } while (cursor);
    }
  }

  async *#ofUser(id: string, { flag }: OrderFilter): AsyncGenerator<string> {
    const { userId, visitorIds } = await this.stores.catalogue.identity(id);
    const ids = new Set(userId === id ? [id, ...visitorIds] : [id]);
    const columnsOf = (rows: RowReader, key: string) =>
      ordersOf(rows.get(orderRows, key)).flatMap(({ time, reports, flags }, place) => {
        const isWanted = reports.some((report) => ids.has(report.userId)) && (!flag || flags.includes(flag));
        return isWanted && time !== undefined ? indexColumn(time, key, place) : [];
      });
    yield* await this.stores.tables.read((rows) => {
      const keys = new Set([...ids].flatMap((one) => orderKeysOf(rows, one)));
      return [...keys].flatMap((key) => columnsOf(rows, key)).sort();
    });
  }

  async #read<Result>(compute: (rows: RowReader, replies: OrderReplies) => Result): Promise<Result> {
    const { catalogue, tables } = this.stores;
    const currency = this.config.currency ?? assumedCurrency(await catalogue.view());
    return tables.read((rows) => compute(rows, new OrderReplies(rows, this.config.creditWindow.ms, currency)));
  }
}
