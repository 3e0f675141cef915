import type { Table } from '../../../jobs/rows/table.js';
import { Tally } from '../../../jobs/rows/tally.js';
import type { Cell, Put } from '../../storage/hbase/client.js';
import { decodeRow, encodeRow, isPresent, isWide, rowOf } from '../../storage/hbase/layout.js';
import type { Bytes } from '../../storage/hbase/thrift.js';

/** A row as HBase has it: its one cell, or the entries of a wide row, or nothing. */
export type Stored = Bytes | Tally | undefined;

const copyOf = ({ keys, counts }: Tally) => new Tally([...keys], [...counts]);
const bufferOf = (bytes: Bytes) => (Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes));

export function storedFrom(table: Table, cells: Cell[]): Stored {
  if (isWide(table)) return rowOf(table, cells) as Tally | undefined;
  // Copied, or the cell would keep its whole reply in memory.
  return cells[0] && isPresent(cells[0]) ? Buffer.from(cells[0].value) : undefined;
}

export function toStored(table: Table, row: unknown): Stored {
  if (row === undefined) return undefined;
  if (!isWide(table)) return encodeRow(table, row);
  return (row as Tally).size ? copyOf(row as Tally) : undefined;
}

export function restore(table: Table, stored: Stored): unknown {
  if (stored === undefined) return undefined;
  return stored instanceof Tally ? copyOf(stored) : decodeRow(table, bufferOf(stored));
}

/** Roughly the memory of a cached row, stored and decoded. */
export const weightOf = (stored: Stored): number =>
  400 + (stored instanceof Tally ? 100 * stored.size : 5 * (stored?.length ?? 0));

/** The cells that turn one stored row into another. An empty one stands for a removal. */
export function changedCells(column: string, before: Stored, after: Stored): Put['cells'] {
  if (!(before instanceof Tally || after instanceof Tally)) return after === before ? [] : [[column, after ?? '']];
  const cells: Put['cells'] = [];
  const old = (before as Tally | undefined) ?? new Tally();
  const now = (after as Tally | undefined) ?? new Tally();
  // Entries are nearly always appended, so the two are compared place by place for as long as their keys agree.
  let place = 0;
  for (; place < old.size && old.keys[place] === now.keys[place]; place++) {
    if (old.counts[place] !== now.counts[place]) cells.push([now.keys[place]!, String(now.counts[place])]);
  }
  const gone = new Set(old.keys.slice(place));
  for (; place < now.size; place++) {
    gone.delete(now.keys[place]!);
    cells.push([now.keys[place]!, String(now.counts[place])]);
  }
  for (const key of gone) cells.push([key, '']);
  return cells;
}
