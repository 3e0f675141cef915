import { mkdirSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { sync } from '../../platform/durable-files.js';
import { KEY, REPLACES, valueAt, valueOf, type Key, type Value } from './record.js';
import { segmentPath, SPAN } from './segment-files.js';
import { indexPath, SegmentTable, type TableState } from './segment-table.js';
import { WriteBatch } from './write-batch.js';

/** A table is compacted while its files are over this many times its live records. */
const MOST_GROWTH = 2;
const RECORDS_A_STEP = 64;
const FILLED_BYTES = 2 ** 19;

export type StoreState = Record<string, TableState>;

/** Undefined removes the key. `isStored` promises that the store has it, which spares a read. */
export type Change = [table: string, key: Key, value: Value, isStored?: boolean];

export type StoredRow = [table: string, key: Buffer, value: Buffer];

export interface Snapshot {
  state: StoreState;
  /** Puts on disk all that `state` names. */
  sync(): Promise<void>;
  /** Deletes the files that only earlier states named. */
  sweep(): Promise<void>;
}

/**
 * Tables of rows in append-only files. It keeps no record of its own of what is valid: its user stores a snapshot's state
 * and opens it by that, which drops whatever was written later. Long work yields wherever a reader may be let in.
 */
export class SegmentStore {
  readonly #tables = new Map<string, SegmentTable>();
  readonly #written = new Set<SegmentTable>();
  readonly #batch = new WriteBatch();
  #synced: StoreState;
  /** After a failed sync the kernel may have dropped the pages, and a second sync would not say so. */
  #syncing: Promise<void> = Promise.resolve();

  constructor(
    readonly folder: string,
    state: StoreState = {},
    private readonly isReadOnly = false,
  ) {
    if (!isReadOnly) mkdirSync(folder, { recursive: true });
    this.#synced = state;
    try {
      this.adopt(state);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** Good until the next read. */
  get(table: string, key: Key): Buffer | undefined {
    return this.#tables.get(table)?.get(key);
  }

  /** Every row of a table, each good until the next read. */
  *scan(name: string): Generator<[key: Buffer, value: Buffer]> {
    const table = this.#tables.get(name);
    for (const offset of table?.index.offsetsBefore(Infinity) ?? []) {
      const record = table!.files.read(offset);
      yield [record.subarray(KEY, valueAt(record)), valueOf(record)];
    }
  }

  /** Every row of every table, each good until the next read. */
  *scanAll(): Generator<StoredRow> {
    for (const name of this.#tables.keys()) for (const [key, value] of this.scan(name)) yield [name, key, value];
  }

  /** Writes any number of rows, in batches. Each is copied first, since writing may read. */
  *fill(rows: Iterable<StoredRow>): Generator<void> {
    const batch: Change[] = [];
    let bytes = 0;
    for (const [name, key, value] of rows) {
      batch.push([name, Buffer.from(key), Buffer.from(value)]);
      if ((bytes += value.length + KEY) < FILLED_BYTES) continue;
      yield yield* this.write(batch.splice(0));
      bytes = 0;
    }
    yield* this.write(batch);
  }

  /** All or nothing. A key may come only once. */
  write(changes: Iterable<Change>): Generator<void> {
    return this.#inBatch(changes, ([name, key, value, isStored]) =>
      this.#batch.put(this.#table(name), key, value, isStored),
    );
  }

  endOf(name: string): number {
    return this.#table(name).files.end;
  }

  /** Writes back the rows that a table had when it ended at this offset. It must not have been compacted since. */
  revert(name: string, end: number): Generator<void> {
    const { files } = this.#table(name);
    const earlier = new Map<string, Change>();
    files.forEachFrom(end, (bytes, at) => {
      const key = bytes.subarray(at + KEY, valueAt(bytes, at));
      if (earlier.has(key.toString('latin1'))) return;
      const replaced = bytes.readDoubleLE(at + REPLACES);
      earlier.set(key.toString('latin1'), [
        name,
        key,
        replaced ? Buffer.from(valueOf(files.read(replaced))) : undefined,
      ]);
    });
    return this.write(earlier.values());
  }

  /** Moves the live records out of the oldest segments of the tables that this thread wrote to. */
  *compact(): Generator<void> {
    for (const table of this.#written) {
      const { files, index } = table;
      while (files.segments.length > 1 && files.bytesFrom(0) > MOST_GROWTH * index.liveBytes) {
        yield* this.#inBatch(index.offsetsBefore(files.segments[1]![0] * SPAN), (offset) =>
          this.#batch.move(table, offset),
        );
        files.segments = files.segments.slice(1);
      }
    }
  }

  /** For another thread to open. Only one thread at a time may write a table, and the others `adopt` what it wrote. */
  share(which: 'all' | 'written'): StoreState {
    const tables = [...this.#tables].filter(([, table]) => which === 'all' || this.#written.has(table));
    this.#written.clear();
    return Object.fromEntries(tables.map(([name, table]) => [name, table.state]));
  }

  adopt(state: StoreState): void {
    for (const [name, tableState] of Object.entries(state)) {
      const earlier = this.#tables.get(name);
      const saved = earlier ? earlier.saved : tableState.saved;
      this.#tables.set(name, new SegmentTable(join(this.folder, name), this.isReadOnly, { ...tableState, saved }));
      if (earlier) earlier.files.segments = [];
    }
  }

  /** No write may be under way, in any thread. */
  snapshot(): Snapshot {
    const state: StoreState = {};
    const unsynced: string[] = [];
    const kept = new Set<string>();
    for (const [name, table] of this.#tables) {
      const { stem, segments } = table.files;
      const index = table.saveIndex();
      state[name] = { ...table.state, memory: undefined };
      if (index) unsynced.push(index);
      if (table.saved) kept.add(indexPath(stem, table.saved.end));
      const synced = new Map(this.#synced[name]?.segments);
      for (const [number, bytes] of segments)
        if (synced.get(number) !== bytes) unsynced.push(segmentPath(stem, number));
    }
    const isNeeded = (file: string) => {
      const [name = '', number, kind] = file.split('.');
      if (kind === 'seg') return Number(number) >= (state[name]?.segments[0]?.[0] ?? 0);
      return kind !== 'index' || kept.has(join(this.folder, file));
    };
    return {
      state,
      sync: async () => {
        for (const path of unsynced) await (this.#syncing = this.#syncing.then(() => sync(path)));
        await sync(this.folder);
        this.#synced = state;
      },
      sweep: async () => {
        for (const file of await readdir(this.folder)) if (!isNeeded(file)) await rm(join(this.folder, file));
      },
    };
  }

  close(): void {
    for (const { files } of this.#tables.values()) files.segments = [];
    this.#tables.clear();
  }

  *#inBatch<Item>(items: Iterable<Item>, add: (item: Item) => void): Generator<void> {
    try {
      let count = 0;
      for (const item of items) {
        add(item);
        if (++count % RECORDS_A_STEP === 0) yield;
      }
      for (const table of this.#batch.commit()) this.#written.add(table);
    } finally {
      this.#batch.abandon();
    }
  }

  #table(name: string): SegmentTable {
    let table = this.#tables.get(name);
    if (!table) this.#tables.set(name, (table = new SegmentTable(join(this.folder, name), this.isReadOnly)));
    return table;
  }
}
