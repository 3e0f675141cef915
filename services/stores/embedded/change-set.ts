import type { RowKey } from '../../../jobs/rows/table.js';
import { MAX_KEY_BYTES, writeRowKey } from './keys.js';

const FIRST_CHUNK_BYTES = 16 * 1024;
const LARGEST_CHUNK_BYTES = 4 * 1024 * 1024;
const HEADER_BYTES = 6;

/** Cells in the order they were set. */
export type CellJournal = [tables: string[], keys: string[], columns: string[], counts: number[]];

/** What one transaction changes, in a form that crosses to the writer's thread without being copied. */
export interface PackedChanges {
  /** Each entry of a chunk is: key length (2 bytes), value length (4 bytes, 0 to remove), key, value. */
  chunks: { database: string; bytes: Uint8Array }[];
  cells: { database: string; journal: string }[];
  /** Databases to empty first. */
  cleared: string[];
}

type Value = string | Uint8Array | undefined;

export class ChangeSet {
  readonly #packed: PackedChanges = { chunks: [], cells: [], cleared: [] };
  #database = '';
  #chunk = Buffer.alloc(0);
  #used = 0;

  /** An undefined value removes the key. */
  put(database: string, key: Buffer, value: Value): void {
    const keyAt = this.#makeRoom(database, value);
    this.#finishEntry(keyAt, keyAt + key.copy(this.#chunk, keyAt), value);
  }

  putRow(database: string, table: string, key: RowKey, value: Value): void {
    const keyAt = this.#makeRoom(database, value);
    this.#finishEntry(keyAt, writeRowKey(this.#chunk, keyAt, table, key), value);
  }

  putCells(database: string, journal: CellJournal): void {
    if (journal[0].length) this.#packed.cells.push({ database, journal: JSON.stringify(journal) });
  }

  include({ chunks, cells }: PackedChanges): void {
    this.#packed.chunks.push(...chunks);
    this.#packed.cells.push(...cells);
  }

  clear(database: string): void {
    this.#packed.cleared.push(database);
  }

  pack(): PackedChanges {
    this.#sealChunk();
    return this.#packed;
  }

  #makeRoom(database: string, value: Value): number {
    const most = HEADER_BYTES + MAX_KEY_BYTES + (typeof value === 'string' ? 3 * value.length : (value?.length ?? 0));
    if (database !== this.#database || this.#used + most > this.#chunk.length) {
      const grown = database === this.#database ? 4 * this.#chunk.length : 0;
      this.#sealChunk();
      this.#database = database;
      this.#chunk = Buffer.allocUnsafeSlow(Math.max(most, FIRST_CHUNK_BYTES, Math.min(grown, LARGEST_CHUNK_BYTES)));
    }
    return this.#used + HEADER_BYTES;
  }

  #finishEntry(keyAt: number, valueAt: number, value: Value): void {
    let length = 0;
    if (typeof value === 'string') length = this.#chunk.write(value, valueAt);
    else if (value) {
      this.#chunk.set(value, valueAt);
      length = value.length;
    }
    this.#chunk.writeUInt16LE(valueAt - keyAt, this.#used);
    this.#chunk.writeUInt32LE(length, this.#used + 2);
    this.#used = valueAt + length;
  }

  #sealChunk(): void {
    if (this.#used) this.#packed.chunks.push({ database: this.#database, bytes: this.#chunk.subarray(0, this.#used) });
    this.#used = 0;
  }
}

/** What to transfer when the changes are posted to another thread. */
export const buffersOf = ({ chunks }: PackedChanges) => chunks.map(({ bytes }) => bytes.buffer as ArrayBuffer);

export function forEachEntry(chunk: Uint8Array, visit: (key: Buffer, value: Buffer) => void): void {
  const bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
  for (let at = 0; at < bytes.length;) {
    const valueAt = at + HEADER_BYTES + bytes.readUInt16LE(at);
    const end = valueAt + bytes.readUInt32LE(at + 2);
    visit(bytes.subarray(at + HEADER_BYTES, valueAt), bytes.subarray(valueAt, end));
    at = end;
  }
}
