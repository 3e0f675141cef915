import { hash } from 'node:crypto';
import type { RowKey, Table } from '../../../jobs/rows/table.js';
import { Tally } from '../../../jobs/rows/tally.js';
import { similarityTables } from '../../../jobs/similarity/tables.js';
import type { Scored } from '../../../schema/id.js';
import type { Cell } from './client.js';
import type { Bytes } from './thrift.js';

export const CON = 'con';
/** Holds the rows of every table that has none of its own, and the runtime's bookkeeping. */
export const STATE = 'state';

const JOB_TABLES = ['u_history', 'p_history', 'u_interest', 'user', 'prod'];
const SIMILARITY_TABLES = Object.keys(similarityTables);

export const ALL_TABLES = [CON, STATE, ...JOB_TABLES, ...SIMILARITY_TABLES];
/** These have one column family for each generation: a rebuild fills a new one while the old one serves. */
export const REBUILT_TABLES = [STATE, ...JOB_TABLES];
export const LASTING_TABLES = [CON, STATE, ...SIMILARITY_TABLES];

/** The column family of what a rebuild leaves in place. */
export const LASTING = 'd';
export const familyOf = (generation: number): string => `g${generation}`;

/** The column of a row that is stored as one cell. */
export const VALUE = 'v';

export const md5 = (text: string): string => hash('md5', text);

const SALT_DIGITS = 4;
const salted = (key: string) => `${md5(key).slice(0, SALT_DIGITS)}:${key}`;

/** Keys that cut the salts into equal ranges. */
export const splitKeys = (regions: number): string[] =>
  Array.from({ length: regions - 1 }, (_, i) =>
    Math.floor(((i + 1) * 16 ** SALT_DIGITS) / regions)
      .toString(16)
      .padStart(SALT_DIGITS, '0'),
  );

const hasOwnTable = (name: string) => JOB_TABLES.includes(name) || SIMILARITY_TABLES.includes(name);

export interface Place {
  table: string;
  family: string;
  row: string;
}

export function tableOf(name: string, generation: number): Omit<Place, 'row'> {
  return {
    table: hasOwnTable(name) ? name : STATE,
    family: SIMILARITY_TABLES.includes(name) ? LASTING : familyOf(generation),
  };
}

export function placeOf(name: string, key: RowKey, generation: number): Place {
  const { table, family } = tableOf(name, generation);
  return { table, family, row: salted(table === STATE ? `${name}:${key}` : String(key)) };
}

/** The key of a row that a scan met, or undefined when it belongs to another table. */
export function keyOf(name: string, row: string): string | undefined {
  const key = row.slice(SALT_DIGITS + 1);
  if (hasOwnTable(name)) return key;
  return key.startsWith(`${name}:`) ? key.slice(name.length + 1) : undefined;
}

export const isWide = (table: Table): boolean => Boolean(table.wide) && !table.merge;

/** The named tables hold `[[key, count], ...]`, whatever encoding the others use, because other programs read them. */
export function encodeRow<Row>(table: Table<Row>, row: Row): Bytes {
  if (hasOwnTable(table.name)) return JSON.stringify((row as Tally).entries());
  const encoded = table.encode(row);
  return typeof encoded === 'string' ? encoded : Buffer.from(encoded);
}

export function decodeRow<Row>(table: Table<Row>, bytes: Buffer): Row {
  return hasOwnTable(table.name) ? (Tally.of(JSON.parse(bytes.toString()) as Scored[]) as Row) : table.decode(bytes);
}

/** An empty cell marks what a batch removed, until the batch is committed and the cell is deleted. */
export const isPresent = ({ value }: Cell): boolean => value.length > 0;

export const countOf = ({ value }: Cell): number => Number(value.toString('latin1'));

/** A row from its cells: one for each entry if it is wide, one for each part if it has parts, else just one. */
export function rowOf<Row>(table: Table<Row>, cells: Cell[]): Row | undefined {
  const present = cells.filter(isPresent);
  if (present.length === 0) return undefined;
  if (isWide(table)) {
    return new Tally(
      present.map(({ column }) => column),
      present.map(countOf),
    ) as Row;
  }
  const [row, ...parts] = present.map(({ value }) => decodeRow(table, value));
  for (const part of parts) table.merge?.(row!, part);
  return row;
}
