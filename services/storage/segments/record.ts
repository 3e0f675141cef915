import { crc32 } from 'node:zlib';

// A record is: the offset of the record that it replaces (a double, or 0), a CRC-32 of all that follows, the record's
// length, its key's hash (4 bytes each), the key's length (2), the key, and the value. An empty value removes the key.

export const [REPLACES, CHECKSUM, LENGTH, HASH, KEY_LENGTH, KEY] = [0, 8, 12, 16, 20, 22];
const MAX_KEY_BYTES = 4096;

/** A number is stored as a big-endian double. */
export type Key = string | number | Uint8Array;
export type Value = string | Uint8Array | undefined;

/** The key that is being looked up or written. */
export class KeyBytes {
  readonly bytes = Buffer.alloc(MAX_KEY_BYTES);
  length = 0;
  hash = 0;

  /** The seed is the table's own and random, so nobody can choose ids that collide. */
  set(key: Key, seed: number): this {
    const { bytes } = this;
    if (typeof key === 'object') bytes.set(key);
    this.length =
      typeof key === 'string' ? writeText(bytes, key) : typeof key === 'number' ? bytes.writeDoubleBE(key) : key.length;
    let hash = seed;
    for (let i = 0; i < this.length; i++) {
      hash = Math.imul(hash ^ bytes[i]!, 0x85ebca6b);
      hash ^= hash >>> 15;
    }
    this.hash = Math.imul(hash, 0xc2b2ae35) >>> 0;
    return this;
  }

  isKeyOf(record: Buffer): boolean {
    if (record.readUInt16LE(KEY_LENGTH) !== this.length) return false;
    for (let i = 0; i < this.length; i++) if (record[KEY + i] !== this.bytes[i]) return false;
    return true;
  }
}

/** Short ASCII is copied by hand, which saves a call into native code. */
function writeText(into: Buffer, text: string): number {
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit > 0x7f) return into.write(text);
    into[i] = unit;
  }
  return text.length;
}

export const mostBytesOf = (key: KeyBytes, value: Value): number =>
  KEY + key.length + (value?.length ?? 0) * (typeof value === 'string' ? 3 : 1);

/** Returns where the record ended. */
export function writeRecord(into: Buffer, at: number, key: KeyBytes, value: Value, replaces: number): number {
  let end = at + KEY;
  for (let i = 0; i < key.length; i++) into[end++] = key.bytes[i]!;
  if (value instanceof Uint8Array) into.set(value, end);
  end += typeof value === 'string' ? into.write(value, end) : (value?.length ?? 0);
  into.writeDoubleLE(replaces, at + REPLACES);
  into.writeUInt32LE(end - at, at + LENGTH);
  into.writeUInt32LE(key.hash, at + HASH);
  into.writeUInt16LE(key.length, at + KEY_LENGTH);
  into.writeUInt32LE(checksumOf(into, at, end), at + CHECKSUM);
  return end;
}

const checksumOf = ({ buffer, byteOffset }: Buffer, at: number, end: number) =>
  crc32(new Uint8Array(buffer, byteOffset + at + LENGTH, end - at - LENGTH));

/** Whether a whole, undamaged record lies between `at` and `end`. */
export function isSound(bytes: Buffer, at: number, end: number): boolean {
  const length = at + KEY <= end ? lengthOf(bytes, at) : 0;
  return (
    length >= KEY && at + length <= end && bytes.readUInt32LE(at + CHECKSUM) === checksumOf(bytes, at, at + length)
  );
}

export const lengthOf = (bytes: Buffer, at = 0): number => bytes.readUInt32LE(at + LENGTH);
export const valueAt = (bytes: Buffer, at = 0): number => at + KEY + bytes.readUInt16LE(at + KEY_LENGTH);
export const valueOf = (record: Buffer): Buffer => record.subarray(valueAt(record), lengthOf(record));
