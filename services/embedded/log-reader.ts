import { z } from 'zod';
import type { LoggedEvent, LoggedRejection } from '../../schema/event.js';
import type { Notice } from '../../schema/submission.js';
import { Pace } from '../platform/turns.js';
import { fromCursor, toCursor } from '../ports/cursors.js';
import type { EventLog, EventQuery, Page, PageRequest } from '../ports/stores.js';
import type { Bytes } from './folder.js';
import { keyNumber, numberKey } from './keys.js';
import { decodeBlock, summaryTest, type LogBlock } from './log-block.js';
import type { TableDatabases } from './table-databases.js';

const ENTRIES_AT_ONCE = 256;
const count = z.int().min(0);

/** Numbered entries from `start` on, read in short transactions with pauses for other work. */
export async function* numbered(database: Bytes, start: number, reverse = false): AsyncGenerator<[number, Buffer]> {
  const pace = new Pace();
  while (start >= 0) {
    const range = database.getRange({ start: numberKey(start), reverse, limit: ENTRIES_AT_ONCE });
    const entries = [...range.map(({ key, value }): [number, Buffer] => [keyNumber(key), value])];
    for (const entry of entries) {
      yield entry;
      if (pace.due()) await pace.pause();
    }
    if (entries.length < ENTRIES_AT_ONCE) return;
    start = entries.at(-1)![0] + (reverse ? -1 : 1);
  }
}

export class LogReader implements EventLog {
  /** `catchUp` brings the stored log up to date. */
  constructor(
    private readonly databases: TableDatabases,
    private readonly catchUp: () => Promise<void>,
  ) {}

  async search(query: EventQuery, { limit, cursor }: PageRequest): Promise<Page<LoggedEvent>> {
    const [firstBlock, firstPlace] = fromCursor(cursor, z.tuple([count, count])) ?? [Number.MAX_SAFE_INTEGER, 0];
    await this.catchUp();
    const items: LoggedEvent[] = [];
    for await (const [number, { events }] of this.blocks(query, firstBlock, true)) {
      for (
        let place = Math.min(events.length - 1, number === firstBlock ? firstPlace : Infinity);
        place >= 0;
        place--
      ) {
        if (!matches(events[place]!, query)) continue;
        if (items.length === limit) return { items, next: toCursor([number, place]) };
        items.push(events[place]!);
      }
    }
    return { items };
  }

  async rejections({ limit, cursor }: PageRequest): Promise<Page<LoggedRejection>> {
    const start = fromCursor(cursor, count) ?? Number.MAX_SAFE_INTEGER;
    await this.catchUp();
    const items: LoggedRejection[] = [];
    for await (const [number, bytes] of numbered(this.databases.rejections, start, true)) {
      if (items.length === limit) return { items, next: toCursor(number) };
      items.push(JSON.parse(bytes.toString()) as LoggedRejection);
    }
    return { items };
  }

  async *scan(userId?: string): AsyncGenerator<LoggedEvent[]> {
    await this.catchUp();
    for await (const [, { events }] of this.blocks({ userId })) {
      const own = events.filter((event) => matches(event, { userId }));
      if (own.length) yield own;
    }
  }

  async *notices(): AsyncGenerator<Notice[]> {
    await this.catchUp();
    for await (const [, { notices }] of this.blocks({})) if (notices.length) yield notices.map(([, notice]) => notice);
  }

  /** The stored blocks that may hold a match. */
  async *blocks(query: EventQuery, start = 0, reverse = false): AsyncGenerator<[number, LogBlock]> {
    const mayMatch = summaryTest(query);
    for await (const [number, summary] of numbered(this.databases['con-index'], start, reverse)) {
      const bytes = mayMatch(summary) && this.databases.con.getBinary(numberKey(number));
      if (bytes) yield [number, decodeBlock(bytes)];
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
