import { randomInt } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { KeyIndex } from './key-index.js';
import { HASH, KeyBytes, lengthOf, REPLACES, valueAt, valueOf, type Key } from './record.js';
import { SegmentFiles, SPAN, type Segment } from './segment-files.js';

/** A copy of the index is saved once reading the records since the last one would take longer than reading it. */
const UNINDEXED_BYTES = 2 ** 20;

/** All that is needed to open a table as it once stood. */
export interface TableState {
  seed: number;
  segments: readonly Segment[];
  /** A saved index, and the offset up to which it goes. */
  saved?: { end: number; checksum: number };
  /** The index itself, for another thread. */
  memory?: SharedArrayBuffer;
}

export const indexPath = (stem: string, end: number): string => `${stem}.${end}.index`;

const keyBytes = new KeyBytes();

/** A log-structured hash table, as in Bitcask: a write is an append, and a read is one call at a known offset. */
export class SegmentTable {
  readonly files: SegmentFiles;
  readonly seed: number;
  saved: TableState['saved'];
  #index: KeyIndex | undefined;

  constructor(stem: string, isReadOnly: boolean, state: TableState = { seed: randomInt(2 ** 30), segments: [] }) {
    this.files = new SegmentFiles(stem, state.segments, isReadOnly);
    this.seed = state.seed;
    this.saved = state.saved;
    this.#index = state.memory && new KeyIndex(state.memory);
  }

  get index(): KeyIndex {
    return (this.#index ??= this.#loadIndex());
  }

  get state(): TableState {
    return { seed: this.seed, segments: this.files.segments, saved: this.saved, memory: this.#index?.memory };
  }

  /** Good until the next read. */
  get(key: Key): Buffer | undefined {
    const { index } = this;
    const { hash } = keyBytes.set(key, this.seed);
    for (let slot = index.find(hash); slot >= 0; slot = index.find(hash, slot)) {
      const offset = index.offsetIn(slot);
      const record = offset > 0 && this.files.read(offset, index.lengthIn(slot));
      if (record && keyBytes.isKeyOf(record)) return valueOf(record);
    }
    return undefined;
  }

  /** The offset of the key's record, or 0. A key known to be stored needs no read, unless another shares its hash. */
  offsetOf(key: KeyBytes, isStored: boolean): number {
    const { index } = this;
    for (let slot = index.find(key.hash), next; slot >= 0; slot = next) {
      next = index.find(key.hash, slot);
      const offset = index.offsetIn(slot);
      if ((isStored && next < 0) || key.isKeyOf(this.files.read(offset, index.lengthIn(slot)))) return offset;
    }
    return 0;
  }

  /** Writes the index to a file, if that is due, and returns the file's path. */
  saveIndex(): string | undefined {
    if (this.saved && this.saved.end < this.files.segments[0]![0] * SPAN) this.saved = undefined;
    const memory = this.#index?.memory;
    if (!memory || this.files.bytesFrom(this.saved?.end ?? 0) < UNINDEXED_BYTES + memory.byteLength) return undefined;
    const [bytes, path] = [new Uint8Array(memory), indexPath(this.files.stem, this.files.end)];
    writeFileSync(path, bytes);
    this.saved = { end: this.files.end, checksum: crc32(bytes) };
    return path;
  }

  /** The saved index only spares work. If it is gone or damaged, the records give it again. */
  #loadIndex(): KeyIndex {
    const memory = this.#readSaved();
    if (!memory) this.saved = undefined;
    const index = new KeyIndex(memory);
    this.files.forEachFrom(this.saved?.end ?? 0, (bytes, at, offset) => index.replace(...entryOf(bytes, at, offset)));
    return index;
  }

  #readSaved(): SharedArrayBuffer | undefined {
    try {
      const bytes = this.saved && readFileSync(indexPath(this.files.stem, this.saved.end));
      if (!bytes || crc32(bytes) !== this.saved!.checksum) return undefined;
      const memory = new SharedArrayBuffer(bytes.length);
      new Uint8Array(memory).set(bytes);
      return memory;
    } catch {
      return undefined;
    }
  }
}

/** What a record that is stored at `offset` changes in the index. */
export function entryOf(bytes: Buffer, at: number, offset: number): Parameters<KeyIndex['replace']> {
  const length = lengthOf(bytes, at);
  const isRemoval = valueAt(bytes, at) === at + length;
  return [bytes.readUInt32LE(at + HASH), bytes.readDoubleLE(at + REPLACES), offset, isRemoval ? 0 : length];
}
