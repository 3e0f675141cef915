import type { Scored } from '../../schema/id.js';

/** Past this many keys a scan costs more than an index. */
const SCAN_LIMIT = 64;

/** Counts by text key, in two flat arrays: most rows are short, and this is far smaller and quicker to store than a Map. */
export class Tally {
  #places: Map<string, number> | undefined;

  constructor(
    readonly keys: string[] = [],
    readonly counts: number[] = [],
  ) {}

  /** The keys must differ. */
  static of(entries: readonly Scored[]): Tally {
    return new Tally(
      entries.map(([key]) => key),
      entries.map(([, count]) => count),
    );
  }

  get size(): number {
    return this.keys.length;
  }

  /** 0 for a key that is not there. */
  get(key: string): number {
    const place = this.#find(key);
    return place < 0 ? 0 : this.counts[place]!;
  }

  /** Returns the new count. */
  add(key: string, amount = 1): number {
    const place = this.#find(key);
    if (place >= 0) return (this.counts[place]! += amount);
    this.#places?.set(key, this.keys.length);
    this.keys.push(key);
    this.counts.push(amount);
    return amount;
  }

  set(key: string, count: number): void {
    const place = this.#find(key);
    if (place < 0) this.add(key, count);
    else this.counts[place] = count;
  }

  addAll(other: ReadonlyTally): void {
    for (let i = 0; i < other.size; i++) this.add(other.keys[i]!, other.counts[i]);
  }

  /** Drops every entry that fails the test. */
  keep(test: (key: string, count: number) => boolean): void {
    let kept = 0;
    for (let i = 0; i < this.size; i++) {
      if (!test(this.keys[i]!, this.counts[i]!)) continue;
      this.keys[kept] = this.keys[i]!;
      this.counts[kept++] = this.counts[i]!;
    }
    this.keys.length = this.counts.length = kept;
    this.#places = undefined;
  }

  entries(): Scored[] {
    return this.keys.map((key, place) => [key, this.counts[place]!]);
  }

  #find(key: string): number {
    const { keys } = this;
    if (keys.length > SCAN_LIMIT) {
      if (!this.#places) {
        this.#places = new Map();
        for (let i = 0; i < keys.length; i++) this.#places.set(keys[i]!, i);
      }
      return this.#places.get(key) ?? -1;
    }
    let place = keys.length - 1;
    while (place >= 0 && keys[place] !== key) place--;
    return place;
  }
}

export type ReadonlyTally = Pick<Tally, 'keys' | 'counts' | 'size' | 'get' | 'entries'>;
