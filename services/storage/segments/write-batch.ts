import { KeyBytes, lengthOf, mostBytesOf, REPLACES, writeRecord, type Key, type Value } from './record.js';
import type { Segment } from './segment-files.js';
import { entryOf, type SegmentTable } from './segment-table.js';

const CHUNK_BYTES = 2 ** 20;
/** Few records are longer, and those take a second read. */
const MOVED_BYTES = 4096;

const keyBytes = new KeyBytes();

/** Changes that readers see all together or not at all. It holds a key at most once, and a store has one open at a time. */
export class WriteBatch {
  #chunk = Buffer.allocUnsafeSlow(CHUNK_BYTES);
  #used = 0;
  #table: SegmentTable | undefined;
  /** For each table: its segments before the batch, and the index's changes as runs of four numbers. */
  readonly #pending = new Map<SegmentTable, { before: readonly Segment[]; entries: number[] }>();

  put(table: SegmentTable, key: Key, value: Value, isStored = false): void {
    const replaces = table.offsetOf(keyBytes.set(key, table.seed), isStored);
    if (value === undefined && !replaces) return;
    this.#makeRoom(table, mostBytesOf(keyBytes, value));
    this.#used = writeRecord(this.#chunk, this.#used, keyBytes, value, replaces);
  }

  /** Writes a live record again, at the end of its table. */
  move(table: SegmentTable, offset: number): void {
    const record = table.files.read(offset, MOVED_BYTES);
    this.#makeRoom(table, lengthOf(record));
    record.writeDoubleLE(offset, REPLACES);
    this.#used += record.copy(this.#chunk, this.#used, 0, lengthOf(record));
  }

  /** The index changes last, so another thread finds only what the files hold. Returns the tables that changed. */
  commit(): SegmentTable[] {
    this.#writeChunk();
    const changed = [...this.#pending];
    this.#pending.clear();
    for (const [{ index }, { entries }] of changed) {
      for (let i = 0; i < entries.length; i += 4)
        index.replace(entries[i]!, entries[i + 1]!, entries[i + 2]!, entries[i + 3]!);
    }
    return changed.map(([table]) => table);
  }

  abandon(): void {
    for (const [{ files }, { before }] of this.#pending) files.segments = before;
    this.#pending.clear();
    this.#used = 0;
  }

  #makeRoom(table: SegmentTable, bytes: number): void {
    if (table !== this.#table || this.#used + bytes > CHUNK_BYTES) this.#writeChunk();
    if (bytes > this.#chunk.length) this.#chunk = Buffer.allocUnsafeSlow(bytes);
    this.#table = table;
  }

  #writeChunk(): void {
    const table = this.#table;
    if (!table || !this.#used) return;
    if (!this.#pending.has(table)) this.#pending.set(table, { before: table.files.segments, entries: [] });
    const { entries } = this.#pending.get(table)!;
    const start = table.files.append(this.#chunk.subarray(0, this.#used));
    for (let at = 0; at < this.#used; at += lengthOf(this.#chunk, at))
      entries.push(...entryOf(this.#chunk, at, start + at));
    this.#used = 0;
  }
}
