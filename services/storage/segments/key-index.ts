const SLOT_BYTES = 16;
const FIRST_SLOTS = 64;
const [FREE, REMOVED] = [0, -1];

/**
 * Where each key's latest record is: a hash table with linear probing. A slot holds the key's hash, the record's length
 * and its offset, but not the key, so a hash only names candidates. One thread changes it while others read it: an
 * entry never moves, and growing leaves the old memory as it was.
 */
export class KeyIndex {
  /** Of the records that it points to. */
  liveBytes = 0;
  #words!: Uint32Array;
  #offsets!: Float64Array;
  #slots = 0;
  #usedSlots: number | undefined;

  constructor(public memory = new SharedArrayBuffer(FIRST_SLOTS * SLOT_BYTES)) {
    this.#use(memory);
  }

  /** The first slot with this hash, or the next one after a slot; -1 when there is none. */
  find(hash: number, after?: number): number {
    for (let slot = after === undefined ? this.#home(hash) : this.#next(after); ; slot = this.#next(slot)) {
      const offset = this.offsetIn(slot);
      if (offset === FREE) return -1;
      if (offset !== REMOVED && this.#words[4 * slot] === hash) return slot;
    }
  }

  offsetIn(slot: number): number {
    return this.#offsets[2 * slot + 1]!;
  }

  lengthIn(slot: number): number {
    return this.#words[4 * slot + 1]!;
  }

  /** Points to a record in place of the one at `replaced`, if that is here. A length of 0 removes the entry. */
  replace(hash: number, replaced: number, offset: number, length: number): void {
    if (this.#usedSlots === undefined) this.#count();
    let slot = replaced ? this.find(hash) : -1;
    while (slot >= 0 && this.offsetIn(slot) !== replaced) slot = this.find(hash, slot);
    if (slot >= 0) this.liveBytes -= this.lengthIn(slot);
    else if (length === 0) return;
    else {
      if (5 * ++this.#usedSlots! > 4 * this.#slots) this.#rehash();
      slot = this.#freeSlot(hash);
    }
    this.liveBytes += length;
    this.#fill(slot, hash, length ? offset : REMOVED, length);
  }

  /** The offsets of the live records before `end`, rising. */
  offsetsBefore(end: number): Float64Array {
    const found: number[] = [];
    for (let slot = 0; slot < this.#slots; slot++) {
      if (this.offsetIn(slot) > 0 && this.offsetIn(slot) < end) found.push(this.offsetIn(slot));
    }
    return new Float64Array(found).sort();
  }

  /** Put off until the first change, since a reader needs neither figure. */
  #count(): void {
    this.#usedSlots = 0;
    for (let slot = 0; slot < this.#slots; slot++) {
      if (this.offsetIn(slot) !== FREE) this.#usedSlots++;
      this.liveBytes += this.lengthIn(slot);
    }
  }

  /** Leaves it about 60% full, counting the entry that is being added. */
  #rehash(): void {
    const [words, offsets, slots] = [this.#words, this.#offsets, this.#slots];
    let live = 1;
    for (let slot = 0; slot < slots; slot++) if (offsets[2 * slot + 1]! > 0) live++;
    this.#use(new SharedArrayBuffer((FIRST_SLOTS + Math.ceil(1.7 * live)) * SLOT_BYTES));
    for (let slot = 0; slot < slots; slot++) {
      const [hash, offset] = [words[4 * slot]!, offsets[2 * slot + 1]!];
      if (offset > 0) this.#fill(this.#freeSlot(hash), hash, offset, words[4 * slot + 1]!);
    }
    this.#usedSlots = live;
  }

  #use(memory: SharedArrayBuffer): void {
    this.memory = memory;
    this.#words = new Uint32Array(memory);
    this.#offsets = new Float64Array(memory);
    this.#slots = memory.byteLength / SLOT_BYTES;
  }

  /** The offset comes last, since it is what shows a reader the entry. */
  #fill(slot: number, hash: number, offset: number, length: number): void {
    this.#words[4 * slot] = hash;
    this.#words[4 * slot + 1] = length;
    this.#offsets[2 * slot + 1] = offset;
  }

  #freeSlot(hash: number): number {
    let slot = this.#home(hash);
    while (this.offsetIn(slot) !== FREE) slot = this.#next(slot);
    return slot;
  }

  #home(hash: number): number {
    return ((hash / 2 ** 32) * this.#slots) | 0;
  }

  #next(slot: number): number {
    return slot + 1 === this.#slots ? 0 : slot + 1;
  }
}
