// Changes lie back to back in a buffer. Each is: key length (2 bytes), value length (4 bytes, 0 to remove), key, value.

export const HEADER_BYTES = 6;
/** Set in the key length of an entry that a later one replaces. */
const SUPERSEDED = 0x8000;

/** Undefined removes the key. */
export type Value = string | Uint8Array | undefined;

/** Text up to this length is not measured: it is given room for the longest that it could be. */
const SHORT_TEXT = 4096;

export function mostBytesOf(keyBytes: number, value: Value): number {
  if (typeof value !== 'string') return HEADER_BYTES + keyBytes + (value?.length ?? 0);
  return HEADER_BYTES + keyBytes + (value.length > SHORT_TEXT ? Buffer.byteLength(value) : 3 * value.length);
}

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

export const entryBytesAt = (bytes: Buffer, at: number): number =>
  HEADER_BYTES + keyBytesAt(bytes, at) + bytes.readUInt32LE(at + 2);

export const isSuperseded = (bytes: Buffer, at: number): boolean => bytes.readUInt16LE(at) >= SUPERSEDED;

export const supersede = (bytes: Buffer, at: number): void =>
  void bytes.writeUInt16LE(keyBytesAt(bytes, at) | SUPERSEDED, at);

/** In the order of their keys, in which LMDB stores them several times faster. A key's entries keep their order. */
export function* entriesOf(chunk: Uint8Array): Generator<[key: Buffer, value: Buffer]> {
  const bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
  const places: number[] = [];
  for (let at = 0; at < bytes.length; at += entryBytesAt(bytes, at)) {
    if (!isSuperseded(bytes, at)) places.push(at);
  }
  const pairs = new Uint32Array(2 * places.length);
  places.forEach((at, i) => (pairs[2 * i] = at));
  sortByKey(bytes, pairs, 0, pairs.length, 0);
  for (let i = 0; i < pairs.length; i += 2) {
    const keyAt = pairs[i]! + HEADER_BYTES;
    yield [bytes.subarray(keyAt, keyAt + keyBytesAt(bytes, pairs[i]!)), valueAt(bytes, pairs[i]!)];
  }
}

/** Sorting a shorter run takes longer than storing it unsorted. */
const LEAST_SORTED = 16;

/**
 * A pair is an entry's place and four bytes of its key, from `depth` on. Read as one little-endian number, the pairs
 * are sorted by native code. Each run with the same four bytes is then sorted by the next four.
 */
function sortByKey(bytes: Buffer, pairs: Uint32Array, start: number, end: number, depth: number): void {
  if (end - start < 2 * LEAST_SORTED) return;
  let [longest, differs] = [0, false];
  for (let i = start; i < end; i += 2) {
    const keyBytes = keyBytesAt(bytes, pairs[i]!);
    let word = 0;
    for (let n = depth; n < depth + 4; n++)
      word = (word << 8) | (n < keyBytes ? bytes[pairs[i]! + HEADER_BYTES + n]! : 0);
    pairs[i + 1] = word;
    longest = Math.max(longest, keyBytes);
    differs ||= pairs[i + 1] !== pairs[start + 1];
  }
  if (differs) new BigUint64Array(pairs.buffer, 4 * start, (end - start) / 2).sort();
  if (longest <= depth + 4) return;
  for (let from = start, to = start; from < end; from = to) {
    while (to < end && pairs[to + 1] === pairs[from + 1]) to += 2;
    sortByKey(bytes, pairs, from, to, depth + 4);
  }
}
