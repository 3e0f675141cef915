import { compareIds, idText, type Scored } from '../../schema/id.js';
import { fromCursor, toCursor } from '../ports/cursors.js';
import type { Page, PageRequest } from '../ports/stores.js';
import { rowsOf, type PackedCells } from './cell-journal.js';
import type { Bytes } from './folder.js';
import { startingWith, textKey, under } from './keys.js';

// A row of cells is stored as runs of neighbouring columns. A run is filed under the least column it may hold, and the
// first under no column at all. So a change rewrites one run, however long the row.

const RUN_CELLS = 200;

type Run = [columns: string[], counts: number[]];

const prefixOf = (table: string, key: string) => under(`${table}:${key}`);
const runKey = (prefix: Buffer, column: string) => Buffer.concat([prefix, textKey(column)]);
const decode = (bytes: Buffer | undefined): Run => (bytes ? (JSON.parse(bytes.toString()) as Run) : [[], []]);

/** Each step writes one row, and must be taken inside a write transaction. */
export function* writeCells(database: Bytes, journal: PackedCells): Generator<void> {
  for (const [table, key, cells] of rowsOf(journal)) yield writeRow(database, prefixOf(table, key), cells);
}

function writeRow(database: Bytes, prefix: Buffer, changes: Scored[]): void {
  while (changes.length) {
    const key = runHolding(database, prefix, changes.at(-1)![0]);
    const least = key.toString('utf8', prefix.length);
    const own = changes.splice(changes.findLastIndex(([column]) => compareIds(column, least) < 0) + 1);
    const [columns, counts] = merge(decode(database.getBinary(key)), own);
    // A run whose first cell has gone is filed anew, so that an erased id does not live on in a key.
    const isRefiled = least !== '' && columns[0] !== least;
    if (isRefiled || columns.length === 0) database.removeSync(key);
    const size = Math.ceil(columns.length / Math.ceil(columns.length / RUN_CELLS));
    for (let at = 0; at < columns.length; at += size) {
      const run = JSON.stringify([columns.slice(at, at + size), counts.slice(at, at + size)]);
      database.putSync(at || isRefiled ? runKey(prefix, columns[at]!) : key, Buffer.from(run));
    }
  }
}

function runHolding(database: Bytes, prefix: Buffer, column: string): Buffer {
  for (const key of database.getKeys({ start: runKey(prefix, column), end: prefix, reverse: true, limit: 1 })) {
    return Buffer.from(key);
  }
  return prefix;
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

export function readCells(database: Bytes, table: string, key: string, { limit, cursor }: PageRequest): Page<Scored> {
  const prefix = prefixOf(table, key);
  const after = fromCursor(cursor, idText) ?? '';
  const items: Scored[] = [];
  for (const { value } of database.getRange({ ...startingWith(prefix), start: runHolding(database, prefix, after) })) {
    const [columns, counts] = decode(value);
    for (const [i, column] of columns.entries()) {
      if (compareIds(column, after) <= 0) continue;
      if (items.length === limit) return { items, next: toCursor(items.at(-1)![0]) };
      items.push([column, counts[i]!]);
    }
  }
  return { items };
}
