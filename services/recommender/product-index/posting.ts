import { compareIds } from '../../../schema/id.js';

/** One article that has an available variant, as the index holds it. A changed article gets a new entry. */
export interface Entry {
  readonly id: string;
  /** Those of its content features, then those of its browse keys. */
  readonly postings: Posting[];
  readonly contentCount: number;
  isGone: boolean;
  /** The last comparison that met it. */
  metIn: number;
}

/** Up to this many newcomers are put in their places one by one; more are sorted in. */
const FEW = 32;

/** The articles that have one feature. They are sorted by id only when read, so that loading a catalogue just appends. */
export class Posting {
  size = 0;
  /** The squared inverse document frequency, and the version of the index that it holds for. */
  weight = 0;
  weighedAt = -1;
  /** The last comparison whose product has this feature. */
  wantedIn = 0;
  #entries: Entry[] = [];
  #sortedCount = 0;

  constructor(readonly feature: string) {}

  add(entry: Entry): void {
    // Most terms belong to one product, and `push` would reserve room for 17.
    if (this.#entries.length === 0) this.#entries = [entry];
    else this.#entries.push(entry);
    this.size++;
  }

  /** Notes that one of its entries is gone. They are swept out once they are a fifth of all. */
  release(): void {
    if (--this.size * 1.25 >= this.#entries.length) return;
    const sorted = this.#entries.slice(0, this.#sortedCount).filter(({ isGone }) => !isGone);
    this.#entries = sorted.concat(this.#entries.slice(this.#sortedCount).filter(({ isGone }) => !isGone));
    this.#sortedCount = sorted.length;
  }

  /** In id order. Some may be gone. */
  entries(): readonly Entry[] {
    const entries = this.#entries;
    if (entries.length === this.#sortedCount) return entries;
    if (entries.length - this.#sortedCount > FEW) entries.sort((a, b) => compareIds(a.id, b.id));
    else for (const entry of entries.splice(this.#sortedCount)) entries.splice(placeOf(entries, entry.id), 0, entry);
    this.#sortedCount = entries.length;
    return entries;
  }

  /** The `count` entries nearest to this id. Shops number related articles together, so these are the likeliest. */
  around(id: string, count: number): readonly Entry[] {
    const entries = this.entries();
    if (entries.length <= count) return entries;
    const start = Math.max(0, Math.min(placeOf(entries, id) - (count >> 1), entries.length - count));
    return entries.slice(start, start + count);
  }
}

function placeOf(sorted: readonly Entry[], id: string): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (compareIds(sorted[middle]!.id, id) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}
