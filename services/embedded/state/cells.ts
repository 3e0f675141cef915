import { compareIds, idText, type Scored } from '../../../schema/id.js';
import { atOnce } from '../../platform/turns.js';
import { fromCursor, toCursor } from '../../ports/cursors.js';
import type { Page, PageRequest } from '../../ports/stores.js';
import type { Change, SegmentStore } from '../../storage/segments/segment-store.js';

// A row of cells is stored as runs of neighbouring columns, so a change rewrites one run, however long the row. A run is
// filed under the least column that it may hold, and the first under ''. A row of several runs has a list of those bounds.

const RUN_CELLS = 200;
const CELLS_A_STEP = 4000;

export type Run = [columns: string[], counts: number[]];
/** A column, its count, the next column, and so on. */
type FlatCells = (string | number)[];

const boundsTable = (table: string) => `${table}_bounds`;
const runKey = (key: string, bound: string) => `${key.length}:${key}${bound}`;
const parsed = <Value>(bytes: Buffer | undefined) => bytes && (JSON.parse(bytes.toString()) as Value);

const boundsOf = (store: SegmentStore, table: string, key: string) =>
  parsed<string[]>(store.get(boundsTable(table), key)) ?? [''];
const runOf = (store: SegmentStore, table: string, key: string, bound: string): Run =>
  parsed<Run>(store.get(table, runKey(key, bound))) ?? [[], []];

/** Cells that were set, gathered by row until a checkpoint, so that each run is rewritten once. */
export class CellBuffer {
  /** Table, key, column and count of those set since the row cache's last flush, which it may yet discard. */
  #recent: (string | number)[] = [];
  readonly #kept = new Map<string, Map<string, FlatCells>>();

  constructor(private readonly store: SegmentStore) {}

  get hasRecent(): boolean {
    return this.#recent.length > 0;
  }

  set(table: string, key: string, column: string, count: number): void {
    this.#recent.push(table, key, column, count);
  }

  discard(): void {
    this.#recent = [];
  }

  keep(): void {
    const recent = this.#recent as string[];
    for (let at = 0; at < recent.length; at += 4) {
      let rows = this.#kept.get(recent[at]!);
      if (!rows) this.#kept.set(recent[at]!, (rows = new Map()));
      const cells = rows.get(recent[at + 1]!);
      if (!cells) rows.set(recent[at + 1]!, [recent[at + 2]!, recent[at + 3]!]);
      else if (cells.at(-2) === recent[at + 2]) cells[cells.length - 1] = recent[at + 3]!;
      else cells.push(recent[at + 2]!, recent[at + 3]!);
    }
    this.discard();
  }

  /** Stores the kept cells of every row. Other work may run wherever it yields. */
  *write(): Generator<void> {
    for (const [table, rows] of this.#kept) {
      let [keys, size]: [string[], number] = [[], 0];
      for (const [key, cells] of rows) {
        keys.push(key);
        if ((size += cells.length) < CELLS_A_STEP) continue;
        yield this.writeRows(table, keys);
        [keys, size] = [[], 0];
      }
      this.writeRows(table, keys);
    }
  }

  writeRows(table: string, keys: string[]): void {
    const rows = this.#kept.get(table);
    const changes = keys.flatMap((key) =>
      rows?.has(key) ? changesTo(this.store, table, key, sorted(rows.get(key)!)) : [],
    );
    atOnce(this.store.write(changes));
    for (const key of keys) rows?.delete(key);
  }
}

/** By column, with the last count of each. */
function sorted(flat: FlatCells): Scored[] {
  const cells: Scored[] = [];
  for (let at = 0; at < flat.length; at += 2) cells.push([flat[at] as string, flat[at + 1] as number]);
  return cells.sort((a, b) => compareIds(a[0], b[0])).filter(([column], i) => column !== cells[i + 1]?.[0]);
}

function changesTo(store: SegmentStore, table: string, key: string, cells: Scored[]): Change[] {
  const changes: Change[] = [];
  const before = boundsOf(store, table, key);
  const after: string[] = [];
  let from = 0;
  before.forEach((bound, i) => {
    let to = from;
    while (to < cells.length && (i + 1 === before.length || compareIds(cells[to]![0], before[i + 1]!) < 0)) to++;
    if (to === from) return void after.push(bound);
    const stored = runOf(store, table, key, bound);
    const [columns, counts] = merge(stored, cells.slice(from, (from = to)));
    // A run whose first cell has gone is filed anew, so that an erased id does not live on in a key.
    const first = bound && columns[0];
    if (first !== bound || columns.length === 0) changes.push([table, runKey(key, bound), undefined]);
    if (bound === '' && columns.length === 0) after.push('');
    const size = Math.ceil(columns.length / Math.ceil(columns.length / RUN_CELLS));
    for (let at = 0; at < columns.length; at += size) {
      const least = at ? columns[at]! : first!;
      const run = JSON.stringify([columns.slice(at, at + size), counts.slice(at, at + size)]);
      changes.push([table, runKey(key, least), run, least === bound && stored[0].length > 0]);
      after.push(least);
    }
  });
  if (after.length !== before.length || after.some((bound, i) => bound !== before[i])) {
    changes.push([boundsTable(table), key, after.length > 1 ? JSON.stringify(after) : undefined]);
  }
  return changes;
}

function merge([columns, counts]: Run, changes: Scored[]): Run {
  const merged: Run = [[], []];
  const add = (column: string, count: number) => {
    merged[0].push(column);
    merged[1].push(count);
  };
  let at = 0;
  for (const [column, count] of changes) {
    for (; at < columns.length && compareIds(columns[at]!, column) < 0; at++) add(columns[at]!, counts[at]!);
    if (columns[at] === column) at++;
    if (count) add(column, count);
  }
  for (; at < columns.length; at++) add(columns[at]!, counts[at]!);
  return merged;
}

export function readCells(
  store: SegmentStore,
  table: string,
  key: string,
  { limit, cursor }: PageRequest,
): Page<Scored> {
  const after = fromCursor(cursor, idText) ?? '';
  const bounds = boundsOf(store, table, key);
  const items: Scored[] = [];
  for (const bound of bounds.slice(bounds.findLastIndex((least) => compareIds(least, after) <= 0))) {
    const [columns, counts] = runOf(store, table, key, bound);
    for (const [i, column] of columns.entries()) {
      if (compareIds(column, after) <= 0) continue;
      if (items.length === limit) return { items, next: toCursor(items.at(-1)![0]) };
      items.push([column, counts[i]!]);
    }
  }
  return { items };
}
