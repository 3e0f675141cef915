import type { PackedCells } from './cell-journal.js';
import { mostBytesOf, writeEntry, type Value } from './entries.js';

/** What one transaction changes, in a form that crosses to the writer's thread without being copied. */
export interface PackedChanges {
  chunks: { database: string; bytes: Uint8Array }[];
  cells: { database: string; journal: PackedCells }[];
  /** Databases to empty first. */
  cleared: string[];
}

const CHUNK_BYTES = 256 * 1024;

export class ChangeSet {
  readonly #packed: PackedChanges = { chunks: [], cells: [], cleared: [] };
  readonly #open = new Map<string, { chunk: Buffer; used: number }>();

  put(database: string, key: Buffer, value: Value): void {
    const most = mostBytesOf(key.length, value);
    let open = this.#open.get(database);
    if (!open || open.used + most > open.chunk.length) {
      this.#seal(database);
      this.#open.set(database, (open = { chunk: Buffer.allocUnsafeSlow(Math.max(most, CHUNK_BYTES)), used: 0 }));
    }
    open.used = writeEntry(open.chunk, open.used, key, key.length, value);
  }

  include({ chunks, cells }: Omit<PackedChanges, 'cleared'>): void {
    this.#packed.chunks.push(...chunks);
    this.#packed.cells.push(...cells);
  }

  clear(database: string): void {
    this.#packed.cleared.push(database);
  }

  pack(): PackedChanges {
    for (const database of this.#open.keys()) this.#seal(database);
    return this.#packed;
  }

  #seal(database: string): void {
    const open = this.#open.get(database);
    if (open) this.#packed.chunks.push({ database, bytes: open.chunk.subarray(0, open.used) });
    this.#open.delete(database);
  }
}

/** What to transfer when the changes are posted to another thread. */
export const buffersOf = ({ chunks }: PackedChanges) =>
  chunks.map(({ bytes }) => bytes.buffer).filter((buffer) => buffer instanceof ArrayBuffer);
