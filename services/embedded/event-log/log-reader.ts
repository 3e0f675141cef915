import { z } from 'zod';
import type { LoggedEvent, LoggedRejection } from '../../../schema/event.js';
import type { ControlRecord } from '../../../schema/submission.js';
import { Pace } from '../../platform/turns.js';
import { fromCursor, toCursor } from '../../ports/cursors.js';
import type { EventLog, EventQuery, Page, PageRequest } from '../../ports/stores.js';
import { decodeBlock, summaryTest, type LogBlock } from './block.js';
import type { LogStore, NumberedTable } from './log-store.js';

const count = z.int().min(0);

export const readRejection = (bytes: Buffer) => JSON.parse(bytes.toString()) as LoggedRejection;

export class LogReader implements EventLog {
  constructor(private readonly store: LogStore) {}

  async search(query: EventQuery, { limit, cursor }: PageRequest): Promise<Page<LoggedEvent>> {
    const [firstBlock, firstPlace] = fromCursor(cursor, z.tuple([count, count])) ?? [Infinity, 0];
    const items: LoggedEvent[] = [];
    for await (const [number, { events }] of this.blocks(query, firstBlock, -1)) {
      const last = Math.min(events.length - 1, number === firstBlock ? firstPlace : Infinity);
      for (let place = last; place >= 0; place--) {
        if (!matches(events[place]!, query)) continue;
        if (items.length === limit) return { items, next: toCursor([number, place]) };
        items.push(events[place]!);
      }
    }
    return { items };
  }

  async rejections({ limit, cursor }: PageRequest): Promise<Page<LoggedRejection>> {
    const items: LoggedRejection[] = [];
    for await (const [number, rejection] of this.entries(
      'rejections',
      readRejection,
      fromCursor(cursor, count) ?? Infinity,
      -1,
    )) {
      if (items.length === limit) return { items, next: toCursor(number) };
      items.push(rejection);
    }
    return { items };
  }

  async *scan(userId?: string): AsyncGenerator<LoggedEvent[]> {
    for await (const [, { events }] of this.blocks({ userId })) {
      const own = events.filter((event) => matches(event, { userId }));
      if (own.length) yield own;
    }
  }

  async *controls(): AsyncGenerator<ControlRecord[]> {
    for await (const [, { controls }] of this.blocks({}))
      if (controls.length) yield controls.map(([, control]) => control);
  }

  /** The blocks that may hold a match. */
  async *blocks(query: EventQuery, start = 0, step = 1): AsyncGenerator<[number, LogBlock]> {
    for await (const [number, mayMatch] of this.entries('summaries', summaryTest(query), start, step)) {
      const bytes = mayMatch && this.store.get('blocks', number);
      if (bytes) yield [number, decodeBlock(bytes)];
    }
  }

  /** A table's entries from `start` on, up or down, with pauses for other work. */
  async *entries<Entry>(
    table: NumberedTable,
    read: (bytes: Buffer) => Entry,
    start = 0,
    step = 1,
  ): AsyncGenerator<[number, Entry]> {
    const [first, last] = this.store.rangeOf(table);
    const pace = new Pace();
    for (
      let number = step > 0 ? Math.max(first, start) : Math.min(last, start);
      number >= first && number <= last;
      number += step
    ) {
      const bytes = this.store.get(table, number);
      if (bytes) yield [number, read(bytes)];
      if (pace.due()) await pace.pause();
    }
  }
}

function matches(event: LoggedEvent, { userId, productId, action, from = 0, to = Infinity }: EventQuery): boolean {
  return (
    event.userId === (userId ?? event.userId) &&
    event.productId === (productId ?? event.productId) &&
    event.action === (action ?? event.action) &&
    event.time >= from &&
    event.time < to
  );
}
