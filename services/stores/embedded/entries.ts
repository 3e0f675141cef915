// Changes lie back to back in a buffer. Each is: key length (2 bytes), value length (4 bytes, 0 to remove), key, value.

export const HEADER_BYTES = 6;
/** Set in the key length of an entry that a later one replaces. */
const SUPERSEDED = 0x8000;

/** Undefined removes the key. */
export type Value = string | Uint8Array | undefined;

export const mostBytesOf = (keyBytes: number, value: Value): number =>
  HEADER_BYTES + keyBytes + (typeof value === 'string' ? 3 * value.length : (value?.length ?? 0));

/** Returns where the entry ended. */
export function writeEntry(into: Buffer, at: number, key: Buffer, keyBytes: number, value: Value): number {
  const valueAt = at + HEADER_BYTES + keyBytes;
  for (let i = 0; i < keyBytes; i++) into[at + HEADER_BYTES + i] = key[i]!;
  if (value instanceof Uint8Array) into.set(value, valueAt);
  const valueBytes = typeof value === 'string' ? into.write(value, valueAt) : (value?.length ?? 0);
  into.writeUInt16LE(keyBytes, at);
  into.writeUInt32LE(valueBytes, at + 2);
  return valueAt + valueBytes;
}

export const keyBytesAt = (bytes: Buffer, at: number): number => bytes.readUInt16LE(at) & ~SUPERSEDED;

export function valueAt(bytes: Buffer, at: number): Buffer {
  const start = at + HEADER_BYTES + keyBytesAt(bytes, at);
  return bytes.subarray(start, start + bytes.readUInt32LE(at + 2));
}

export const supersede = (bytes: Buffer, at: number): void =>
  void bytes.writeUInt16LE(keyBytesAt(bytes, at) | SUPERSEDED, at);

export function forEachEntry(chunk: Uint8Array, visit: (key: Buffer, value: Buffer) => void): void {
  const bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
  for (let at = 0; at < bytes.length;) {
    const keyEnd = at + HEADER_BYTES + keyBytesAt(bytes, at);
    if (bytes.readUInt16LE(at) < SUPERSEDED) visit(bytes.subarray(at + HEADER_BYTES, keyEnd), valueAt(bytes, at));
    at = keyEnd + bytes.readUInt32LE(at + 2);
  }
}
