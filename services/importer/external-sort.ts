import { deserialize, serialize } from 'node:v8';
import { ScratchFile } from './files/scratch-file.js';

/** Gathers items into a batch. `build` hands it over and starts the next. */
export interface BatchBuilder<Item, Batch> {
  add(item: Item): void;
  build(): Batch;
}

export class ArrayBuilder<Item> implements BatchBuilder<Item, Item[]> {
  readonly #items: Item[] = [];

  add(item: Item): void {
    this.#items.push(item);
  }

  build(): Item[] {
    return this.#items.splice(0);
  }
}

export interface SortPlan<Item, Stored> {
  keyOf(item: Item): number;
  /** About how many bytes of memory an item holds. */
  weigh(item: Item): number;
  /** Makes the form in which items are held and stored. It must be fit for structuredClone. */
  builder: BatchBuilder<Item, Stored>;
  itemAt(stored: Stored, row: number): Item;
  /** The weight that is sorted in memory at once. */
  runBytes?: number;
}

interface Block<Stored> {
  keys: Float64Array;
  stored: Stored;
}

type Extent = [position: number, length: number];

interface Cursor<Stored> {
  run: number;
  blocks: Iterator<Block<Stored>>;
  block: Block<Stored>;
  row: number;
  key: number;
}

const BLOCKS_PER_RUN = 128;
const MAX_MERGED_RUNS = 128;

/**
 * A stable sort by a numeric key, in bounded memory: sorted runs go to a temporary file and are merged from there.
 * Input that comes in order is one run, which is neither held nor sorted. Add all, read `sorted`, then close.
 */
export class ExternalSort<Item, Stored> {
  readonly #plan: SortPlan<Item, Stored>;
  readonly #blockBytes: number;
  #file: ScratchFile | undefined;
  #runs: Extent[][] = [[]];
  readonly #held: Block<Stored>[] = [];
  #heldBytes = 0;
  /** Of the items that are in the builder. */
  #keys: number[] = [];
  #bytes = 0;
  #lastKey = -Infinity;
  #isInOrder = true;

  constructor(plan: SortPlan<Item, Stored>) {
    this.#plan = plan;
    this.#blockBytes = (plan.runBytes ?? 64 * 2 ** 20) / BLOCKS_PER_RUN;
  }

  add(item: Item): void {
    const key = this.#plan.keyOf(item);
    if (key < this.#lastKey) this.#isInOrder = false;
    this.#lastKey = key;
    if (!this.#gather(item)) return;
    if (this.#isInOrder) return void this.#runs[0]!.push(this.#write(this.#takeBlock()));
    this.#heldBytes += this.#bytes;
    this.#held.push(this.#takeBlock());
    if (this.#heldBytes >= this.#blockBytes * BLOCKS_PER_RUN) this.#runs.push(this.#writeRun(this.#takeHeld()));
  }

  /** Every item by rising key, equal keys as they were added, in batches of a few thousand at most. */
  *sorted<Batch>(output: BatchBuilder<Item, Batch>): Generator<Batch> {
    let bytes = 0;
    for (const item of this.#inOrder()) {
      output.add(item);
      if ((bytes += this.#plan.weigh(item)) < this.#blockBytes) continue;
      yield output.build();
      bytes = 0;
    }
    if (bytes) yield output.build();
  }

  close(): void {
    this.#file?.close();
  }

  #inOrder(): Iterable<Item> {
    if (this.#keys.length) this.#held.push(this.#takeBlock());
    if (!this.#file) return this.#takeHeld();
    const last = this.#writeRun(this.#takeHeld());
    if (this.#isInOrder) this.#runs[0]!.push(...last);
    else this.#runs.push(last);
    while (this.#runs.length > MAX_MERGED_RUNS) {
      const groups = Array.from({ length: Math.ceil(this.#runs.length / MAX_MERGED_RUNS) }, (_, group) =>
        this.#runs.slice(group * MAX_MERGED_RUNS, (group + 1) * MAX_MERGED_RUNS),
      );
      this.#runs = groups.map((runs) => this.#writeRun(this.#merge(runs)));
    }
    return this.#merge(this.#runs);
  }

  /** Returns whether the block is now full. */
  #gather(item: Item): boolean {
    this.#plan.builder.add(item);
    this.#keys.push(this.#plan.keyOf(item));
    return (this.#bytes += this.#plan.weigh(item)) >= this.#blockBytes;
  }

  #takeBlock(): Block<Stored> {
    const keys = new Float64Array(this.#keys);
    this.#keys = [];
    this.#bytes = 0;
    return { keys, stored: this.#plan.builder.build() };
  }

  *#takeHeld(): Generator<Item> {
    const blocks = this.#held.splice(0);
    this.#heldBytes = 0;
    const count = blocks.reduce((sum, { keys }) => sum + keys.length, 0);
    const [keys, blockOf] = [new Float64Array(count), new Uint32Array(count)];
    const starts = [0];
    for (const [index, block] of blocks.entries()) {
      keys.set(block.keys, starts[index]);
      starts.push(starts[index]! + block.keys.length);
      blockOf.fill(index, starts[index], starts[index + 1]);
    }
    for (const at of Array.from(keys.keys()).sort((a, b) => keys[a]! - keys[b]!)) {
      yield this.#plan.itemAt(blocks[blockOf[at]!]!.stored, at - starts[blockOf[at]!]!);
    }
  }

  #writeRun(items: Iterable<Item>): Extent[] {
    const run: Extent[] = [];
    for (const item of items) if (this.#gather(item)) run.push(this.#write(this.#takeBlock()));
    if (this.#keys.length) run.push(this.#write(this.#takeBlock()));
    return run;
  }

  #write(block: Block<Stored>): Extent {
    const data = serialize(block);
    return [(this.#file ??= new ScratchFile()).append(data), data.length];
  }

  *#read(run: Extent[]): Generator<Block<Stored>> {
    for (const [position, length] of run) yield deserialize(this.#file!.read(position, length));
  }

  /** A binary heap of each run's next item. Among equal keys the earlier run goes first, which keeps the sort stable. */
  *#merge(runs: Extent[][]): Generator<Item> {
    const heap = runs
      .filter((extents) => extents.length)
      .map((extents, run): Cursor<Stored> => {
        const blocks = this.#read(extents);
        const block: Block<Stored> = blocks.next().value;
        return { run, blocks, block, row: 0, key: block.keys[0]! };
      })
      .sort(compare);
    while (heap.length) {
      const first = heap[0]!;
      yield this.#plan.itemAt(first.block.stored, first.row);
      const moved = advance(first) ? first : heap.pop()!;
      if (heap.length) sink(heap, moved);
    }
  }
}

function advance(cursor: Cursor<unknown>): boolean {
  if (++cursor.row === cursor.block.keys.length) {
    const next = cursor.blocks.next();
    if (next.done) return false;
    cursor.block = next.value;
    cursor.row = 0;
  }
  cursor.key = cursor.block.keys[cursor.row]!;
  return true;
}

const compare = (a: Cursor<unknown>, b: Cursor<unknown>) => a.key - b.key || a.run - b.run;

/** Puts a cursor in the root's place and lets it sink to its own. */
function sink<Stored>(heap: Cursor<Stored>[], cursor: Cursor<Stored>): void {
  let at = 0;
  for (let child = 1; child < heap.length; child = 2 * at + 1) {
    if (child + 1 < heap.length && compare(heap[child + 1]!, heap[child]!) < 0) child++;
    if (compare(cursor, heap[child]!) < 0) break;
    heap[at] = heap[child]!;
    at = child;
  }
  heap[at] = cursor;
}
