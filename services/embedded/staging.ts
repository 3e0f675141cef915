import {
  entryBytesAt,
  HEADER_BYTES,
  isSuperseded,
  keyBytesAt,
  mostBytesOf,
  supersede,
  valueAt,
  writeEntry,
  type Value,
} from './entries.js';

const FIRST_BYTES = 64 * 1024;
const FIRST_SLOTS = 1024;

function hashOf(bytes: Buffer, keyBytes: number, from = 0): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < keyBytes; i++) hash = Math.imul(hash ^ bytes[from + i]!, 0x01000193);
  return hash ^ (hash >>> 15);
}

/** Changed rows on their way to LMDB, encoded and outside the JavaScript heap, where they cost the collector nothing. */
export class Staging {
  used = 0;
  #bytes: Buffer = Buffer.allocUnsafeSlow(FIRST_BYTES);
  /** A hash table with linear probing. A slot is a key's hash, then its entry's place + 1, or 0 when it is free. */
  #slots = new Int32Array(2 * FIRST_SLOTS);
  #keys = 0;
  #supersededBytes = 0;

  /** With `sharedBytes`, it takes so much room at once, in memory that the writer's thread can read in place. */
  constructor(private readonly sharedBytes = 0) {
    if (sharedBytes) this.#bytes = this.#allocate(sharedBytes);
  }

  /** Undefined when the key is not here, and empty when it was removed. The bytes are lent until the next change. */
  get(key: Buffer, keyBytes: number): Buffer | undefined {
    const place = this.#keys && this.#slots[this.#slotOf(key, keyBytes, hashOf(key, keyBytes)) + 1]!;
    return place ? valueAt(this.#bytes, place - 1) : undefined;
  }

  put(key: Buffer, keyBytes: number, value: Value): void {
    this.#makeRoom(mostBytesOf(keyBytes, value));
    const hash = hashOf(key, keyBytes);
    const slot = this.#slotOf(key, keyBytes, hash);
    const earlier = this.#slots[slot + 1]!;
    if (earlier) {
      supersede(this.#bytes, earlier - 1);
      this.#supersededBytes += entryBytesAt(this.#bytes, earlier - 1);
    } else this.#keys++;
    this.#slots[slot] = hash;
    this.#slots[slot + 1] = this.used + 1;
    this.used = writeEntry(this.#bytes, this.used, key, keyBytes, value);
  }

  /** Closes the gaps that replaced entries left, once they are a fifth of it. This is one long step. */
  compact(): void {
    if (5 * this.#supersededBytes <= this.used) return;
    const [bytes, slots] = [this.#bytes, this.#slots];
    let to = 0;
    for (let at = 0, size = 0; at < this.used; at += size) {
      size = entryBytesAt(bytes, at);
      if (isSuperseded(bytes, at)) continue;
      let slot = (2 * hashOf(bytes, keyBytesAt(bytes, at), at + HEADER_BYTES)) & (slots.length - 1);
      while (slots[slot + 1] !== at + 1) slot = (slot + 2) & (slots.length - 1);
      slots[slot + 1] = to + 1;
      bytes.copyWithin(to, at, at + size);
      to += size;
    }
    this.used = to;
    this.#supersededBytes = 0;
  }

  /** If they are shared, they are good until `clear`. */
  entries(): Uint8Array {
    const entries = this.#bytes.subarray(0, this.used);
    return this.sharedBytes ? entries : new Uint8Array(entries);
  }

  /** Forgets its entries and takes those of `other`, which is left empty. */
  takeOver(other: Staging): void {
    if (other.used > this.#bytes.length) this.#bytes = this.#allocate(other.used);
    other.#bytes.copy(this.#bytes, 0, 0, other.used);
    [this.#slots, this.#keys, this.used] = [other.#slots, other.#keys, other.used];
    this.#supersededBytes = other.#supersededBytes;
    other.#slots = new Int32Array(2 * FIRST_SLOTS);
    other.used = other.#keys = other.#supersededBytes = 0;
  }

  /** Keeps its memory for the next round, unless little of it was used. */
  clear(): void {
    if (this.sharedBytes || this.used > this.#bytes.length / 16) this.#slots.fill(0);
    else {
      this.#bytes = Buffer.allocUnsafeSlow(FIRST_BYTES);
      this.#slots = new Int32Array(2 * FIRST_SLOTS);
    }
    this.used = this.#keys = this.#supersededBytes = 0;
  }

  #slotOf(key: Buffer, keyBytes: number, hash: number): number {
    const slots = this.#slots;
    for (let slot = (2 * hash) & (slots.length - 1); ; slot = (slot + 2) & (slots.length - 1)) {
      if (slots[slot + 1] === 0) return slot;
      if (slots[slot] === hash && this.#holds(slots[slot + 1]! - 1, key, keyBytes)) return slot;
    }
  }

  #holds(at: number, key: Buffer, keyBytes: number): boolean {
    if (keyBytesAt(this.#bytes, at) !== keyBytes) return false;
    for (let i = 0; i < keyBytes; i++) if (this.#bytes[at + HEADER_BYTES + i] !== key[i]) return false;
    return true;
  }

  #allocate(bytes: number): Buffer {
    return this.sharedBytes ? Buffer.from(new SharedArrayBuffer(bytes)) : Buffer.allocUnsafeSlow(bytes);
  }

  #makeRoom(bytes: number): void {
    if (this.used + bytes > this.#bytes.length) {
      const grown = this.#allocate(2 * (this.used + bytes));
      this.#bytes.copy(grown, 0, 0, this.used);
      this.#bytes = grown;
    }
    if (4 * this.#keys < this.#slots.length) return;
    const old = this.#slots;
    const slots = (this.#slots = new Int32Array(2 * old.length));
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (2 * old[from]!) & (slots.length - 1);
      while (slots[slot + 1] !== 0) slot = (slot + 2) & (slots.length - 1);
      slots[slot] = old[from]!;
      slots[slot + 1] = old[from + 1]!;
    }
  }
}
