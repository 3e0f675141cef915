import type { Imported } from '../../../jobs/log-import/job.js';
import { atOnce } from '../../platform/turns.js';
import type { SegmentStore } from '../../storage/segments/segment-store.js';
import { BLOCK_ENTRIES, decodeBlock, encodeBlock, summarize, type LogBlock } from './block.js';

export type NumberedTable = 'blocks' | 'summaries' | 'rejections';
type Range = [first: number, last: number];

/**
 * The event log in numbered blocks, each with a summary, and rejected input. What is put can be read at once, and reaches
 * the files with the next flush. The last block is open, and is written again until it is full.
 */
export class LogStore {
  /** Something was put since the last checkpoint. */
  isChanged = false;
  readonly #ranges: Record<NumberedTable, Range>;
  readonly #unflushed = new Map<string, [NumberedTable, number, Buffer | undefined]>();
  #open: { number: number; block: LogBlock; isChanged: boolean };

  constructor(readonly segments: SegmentStore) {
    const stored = segments.get('ranges', 0);
    this.#ranges = stored ? JSON.parse(stored.toString()) : { blocks: [0, 0], summaries: [0, 0], rejections: [0, 0] };
    const [, number] = this.#ranges.blocks;
    const last = segments.get('blocks', number);
    this.#open = { number, block: last ? decodeBlock(last) : { events: [], controls: [] }, isChanged: false };
  }

  /** Blocks before this one get no more events. */
  get openBlock(): number {
    return this.#open.number;
  }

  /** No entry lies outside it. The open block is put first, so that a reader finds all that was appended. */
  rangeOf(table: NumberedTable): Range {
    this.#putOpenBlock();
    return this.#ranges[table];
  }

  /** Good until the next read. */
  get(table: NumberedTable, number: number): Buffer | undefined {
    const unflushed = this.#unflushed.get(table + number);
    return unflushed ? unflushed[2] : this.segments.get(table, number);
  }

  put(table: NumberedTable, number: number, value: Buffer | undefined): void {
    this.#unflushed.set(table + number, [table, number, value]);
    this.isChanged = true;
    const range = this.#ranges[table];
    range[1] = Math.max(range[1], number);
    while (range[0] < range[1] && !value && !this.get(table, range[0])) range[0]++;
  }

  /** An empty block is removed. */
  putBlock(number: number, block: LogBlock): void {
    const isEmpty = block.events.length + block.controls.length === 0;
    this.put('blocks', number, isEmpty ? undefined : encodeBlock(block));
    this.put('summaries', number, isEmpty ? undefined : summarize(block));
  }

  append({ events, controls, rejections }: Imported): void {
    for (const event of events) this.#blockWithRoom().events.push(event);
    for (const control of controls) {
      if (control.kind === 'erasure') continue;
      const block = this.#blockWithRoom();
      block.controls.push([block.events.length, control]);
    }
    for (const rejection of rejections) {
      this.put('rejections', this.#ranges.rejections[1] + 1, Buffer.from(JSON.stringify(rejection)));
    }
  }

  /** Closes the open block as it is, and returns the number of the next. */
  seal(): number {
    this.#putOpenBlock();
    this.#open = { number: this.#open.number + 1, block: { events: [], controls: [] }, isChanged: false };
    return this.#open.number;
  }

  flush({ withOpenBlock = false } = {}): void {
    if (withOpenBlock) this.#putOpenBlock();
    if (this.#unflushed.size === 0) return;
    atOnce(this.segments.write([...this.#unflushed.values(), ['ranges', 0, JSON.stringify(this.#ranges)]]));
    this.#unflushed.clear();
    atOnce(this.segments.compact());
  }

  #putOpenBlock(): void {
    if (this.#open.isChanged) this.putBlock(this.#open.number, this.#open.block);
    this.#open.isChanged = false;
  }

  #blockWithRoom(): LogBlock {
    if (this.#open.block.events.length + this.#open.block.controls.length >= BLOCK_ENTRIES) this.seal();
    this.#open.isChanged = true;
    return this.#open.block;
  }
}
