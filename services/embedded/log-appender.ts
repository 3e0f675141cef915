import type { Imported } from '../../jobs/log-import/job.js';
import type { ChangeSet } from './change-set.js';
import type { Bytes } from './folder.js';
import { keyNumber, numberKey } from './keys.js';
import { BLOCK_ENTRIES, decodeBlock, encodeBlock, summarize, type LogBlock } from './log-block.js';
import type { TableDatabases } from './table-databases.js';

export function lastNumber(database: Bytes): number {
  for (const key of database.getKeys({ reverse: true, limit: 1 })) return keyNumber(key);
  return 0;
}

/** An empty block is removed. */
export function putBlock(changes: ChangeSet, number: number, block: LogBlock): void {
  const isEmpty = block.events.length + block.notices.length === 0;
  changes.put('con', numberKey(number), isEmpty ? undefined : encodeBlock(block));
  changes.put('con-index', numberKey(number), isEmpty ? undefined : summarize(block));
}

/** Adds what log-import accepted and rejected to a checkpoint. The last block is written again until it is full. */
export class LogAppender {
  #number: number;
  #open: LogBlock;
  #isChanged = false;
  #lastRejection: number;

  constructor(databases: TableDatabases) {
    this.#number = lastNumber(databases.con);
    this.#lastRejection = lastNumber(databases.rejections);
    const stored = databases.con.getBinary(numberKey(this.#number));
    this.#open = stored ? decodeBlock(stored) : { events: [], notices: [] };
  }

  /** Blocks before this one no longer change. */
  get openBlock(): number {
    return this.#number;
  }

  append({ events, notices, rejections }: Imported, changes: ChangeSet): void {
    for (const event of events) this.#blockWithRoom(changes).events.push(event);
    for (const notice of notices) {
      if (notice.kind === 'erasure') continue;
      const block = this.#blockWithRoom(changes);
      block.notices.push([block.events.length, notice]);
    }
    for (const rejection of rejections) {
      changes.put('rejections', numberKey(++this.#lastRejection), JSON.stringify(rejection));
    }
  }

  collect(changes: ChangeSet): void {
    if (this.#isChanged) putBlock(changes, this.#number, this.#open);
    this.#isChanged = false;
  }

  seal(changes: ChangeSet): void {
    this.collect(changes);
    this.#number++;
    this.#open = { events: [], notices: [] };
  }

  #blockWithRoom(changes: ChangeSet): LogBlock {
    if (this.#open.events.length + this.#open.notices.length >= BLOCK_ENTRIES) this.seal(changes);
    this.#isChanged = true;
    return this.#open;
  }
}
