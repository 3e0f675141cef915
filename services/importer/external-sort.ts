import { deserialize, serialize } from 'node:v8';
import { ScratchFile } from './files/scratch-file.js';

export interface SortPlan<Item, Packed = Item[]> {
  keyOf(item: Item): number;
  /** About how many bytes of memory an item holds; 200 by default. */
  weigh?(item: Item): number;
  /** A cheaper form to store than the items themselves. Either must be fit for structuredClone. */
  packing?: { pack(items: Item[]): Packed; unpack(packed: Packed): Item[] };
  /** The weight that is sorted in memory at once. */
  runBytes?: number;
}

type Block = [position: number, length: number];

interface Cursor<Item> {
  run: number;
  blocks: Iterator<Item[]>;
  items: Item[];
  at: number;
  key: number;
}

const BLOCKS_PER_RUN = 128;
const MAX_MERGED_RUNS = 128;

/**
 * A stable sort by a numeric key, in bounded memory: sorted runs go to a temporary file and are merged from there.
 * Input that comes in order is one run, which is neither held, sorted nor merged. Add all, read `sorted`, then close.
 */
export class ExternalSort<Item, Packed = Item[]> {
  readonly #plan: SortPlan<Item, Packed>;
  readonly #runBytes: number;
  readonly #blockBytes: number;
  #file: ScratchFile | undefined;
  #runs: Block[][] = [[]];
  #held: Item[] = [];
  #heldBytes = 0;
  #lastKey = -Infinity;
  #isInOrder = true;

  constructor(plan: SortPlan<Item, Packed>) {
    this.#plan = plan;
    this.#runBytes = plan.runBytes ?? 64 * 2 ** 20;
    this.#blockBytes = this.#runBytes / BLOCKS_PER_RUN;
  }

  add(item: Item): void {
    const key = this.#plan.keyOf(item);
    if (key < this.#lastKey) this.#isInOrder = false;
    this.#lastKey = key;
    this.#held.push(item);
    this.#heldBytes += this.#weigh(item);
    if (this.#heldBytes >= (this.#isInOrder ? this.#blockBytes : this.#runBytes)) this.#spill();
  }

  /** Every item by rising key, equal keys as they were added, in batches of a few thousand at most. */
  *sorted(): Generator<Item[]> {
    if (!this.#file) return yield* this.#cut(this.#takeHeld());
    this.#spill();
    while (this.#runs.length > MAX_MERGED_RUNS) {
      const groups = Array.from({ length: Math.ceil(this.#runs.length / MAX_MERGED_RUNS) }, (_, group) =>
        this.#runs.slice(group * MAX_MERGED_RUNS, (group + 1) * MAX_MERGED_RUNS),
      );
      this.#runs = groups.map((runs) => Array.from(this.#cut(this.#merge(runs)), (items) => this.#write(items)));
    }
    yield* this.#runs.length === 1 ? this.#read(this.#runs[0]!) : this.#cut(this.#merge(this.#runs));
  }

  close(): void {
    this.#file?.close();
  }

  #weigh(item: Item): number {
    return this.#plan.weigh?.(item) ?? 200;
  }

  #takeHeld(): Item[] {
    const { keyOf } = this.#plan;
    const items = this.#held;
    this.#held = [];
    this.#heldBytes = 0;
    if (this.#isInOrder) return items;
    // Comparing in a dense array of keys spares a cache miss on each item.
    const keys = Float64Array.from(items, keyOf);
    const order = items.map((_, i) => i).sort((a, b) => keys[a]! - keys[b]!);
    return order.map((i) => items[i]!);
  }

  #spill(): void {
    const items = this.#takeHeld();
    if (!items.length) return;
    if (this.#isInOrder) this.#runs[0]!.push(this.#write(items));
    else this.#runs.push(Array.from(this.#cut(items), (block) => this.#write(block)));
  }

  *#cut(items: Iterable<Item>): Generator<Item[]> {
    let block: Item[] = [];
    let bytes = 0;
    for (const item of items) {
      block.push(item);
      if ((bytes += this.#weigh(item)) < this.#blockBytes) continue;
      yield block;
      block = [];
      bytes = 0;
    }
    if (block.length) yield block;
  }

  #write(items: Item[]): Block {
    const data = serialize(this.#plan.packing?.pack(items) ?? items);
    return [(this.#file ??= new ScratchFile()).append(data), data.length];
  }

  *#read(run: Block[]): Generator<Item[]> {
    for (const [position, length] of run) {
      const stored: unknown = deserialize(this.#file!.read(position, length));
      yield this.#plan.packing?.unpack(stored as Packed) ?? (stored as Item[]);
    }
  }

  /** A binary heap of each run's next item. Among equal keys the earlier run goes first, which keeps the sort stable. */
  *#merge(runs: Block[][]): Generator<Item> {
    const heap = runs
      .map((blocks, run): Cursor<Item> => ({ run, blocks: this.#read(blocks), items: [], at: 0, key: 0 }))
      .filter((cursor) => this.#advance(cursor))
      .sort(compare);
    while (heap.length) {
      const first = heap[0]!;
      yield first.items[first.at]!;
      const moved = this.#advance(first) ? first : heap.pop()!;
      if (heap.length) sink(heap, moved);
    }
  }

  #advance(cursor: Cursor<Item>): boolean {
    if (++cursor.at >= cursor.items.length) {
      const next = cursor.blocks.next();
      if (next.done) return false;
      cursor.items = next.value;
      cursor.at = 0;
    }
    cursor.key = this.#plan.keyOf(cursor.items[cursor.at]!);
    return true;
  }
}

const compare = (a: Cursor<unknown>, b: Cursor<unknown>) => a.key - b.key || a.run - b.run;

/** Puts a cursor in the root's place and lets it sink to its own. */
function sink<Item>(heap: Cursor<Item>[], cursor: Cursor<Item>): void {
  let at = 0;
  for (let child = 1; child < heap.length; child = 2 * at + 1) {
    if (child + 1 < heap.length && compare(heap[child + 1]!, heap[child]!) < 0) child++;
    if (compare(cursor, heap[child]!) < 0) break;
    heap[at] = heap[child]!;
    at = child;
  }
  heap[at] = cursor;
}
