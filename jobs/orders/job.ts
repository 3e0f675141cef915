import type { Job } from '../job.js';
import { sendDifference, type Line, type Message, type Sale } from '../messages.js';
import { orderKeyOf } from '../order-key.js';
import { countedSales, ordersOf } from './count.js';
import { listOrders } from './listing.js';
import { OpenRow } from './open-row.js';
import { forgetOrdersBefore } from './retention.js';
import { orderExpiry, orderRows } from './tables.js';
import { anonymize } from './user-orders.js';

const FOR_ALL: Message['to'][] = ['analytics', 'results', 'product-report'];
const jobsFor = ({ open }: Sale): Message['to'][] => (open ? ['results'] : FOR_ALL);

export const customerKeyOf = (key: string, userId: string): string => orderKeyOf([key, userId]);

/**
 * Keeps every line that was reported of an order, and passes on the difference that new lines make to its sales. So a
 * repeat, a cancellation and a more trusted way are all one case.
 */
export const ordersJob: Job = {
  name: 'orders',
  partitionBy: 'order',

  onMessages(messages, rows, { retainLog }, send) {
    const opened = new Map<string, OpenRow>();
    const open = (key: string) => opened.get(key) ?? opened.set(key, new OpenRow(rows, key)).get(key)!;
    function rowFor(key: string, line: Line): OpenRow {
      if (!open(key).isCrowdedFor(line)) return open(key);
      const own = customerKeyOf(key, line.userId);
      return open(line.way === 'file' || line.way === 'server' || rows.get(orderRows, own).lines.length ? own : key);
    }

    for (const { key, body } of messages) {
      if (body.type !== 'line') continue;
      let row = rowFor(key, body.line);
      if (body.mayBeCounted && !row.knows(body.line)) continue;
      while (!row.add(body.line, body.orderId)) row = open(`${row.key}+`);
    }
    for (const { key, before } of opened.values()) {
      const after = ordersOf(rows.get(orderRows, key));
      sendDifference(countedSales(before), countedSales(after), jobsFor, send);
      listOrders(rows, key, before, -1);
      listOrders(rows, key, after, 1);
      if (retainLog && after.length && !before.length)
        orderExpiry.push(rows, key, rows.get(orderRows, key).lines[0]!.time);
    }
    if (retainLog)
      forgetOrdersBefore(rows, messages.reduce((most, { time }) => Math.max(most, time), 0) - retainLog.ms);
  },

  onControl(control, rows) {
    if (control.kind === 'erasure') anonymize(rows, control.userId);
  },
};
