import { Tally } from './tally.js';

/** A table takes one kind of key. A text key is at most 900 bytes; a number is a whole number below 2^53. */
export type RowKey = string | number;

export interface TableTraits<Row> {
  /**
   * Each partition keeps a part of the row to itself, and its job sees only that part. Readers see the parts merged.
   * Every table needs this unless its key settles the partition, as a user's id does for a job partitioned by user.
   */
  merge?(into: Row, part: Row): void;
  /** A Tally that HBase stores as one cell per entry, so that a change writes only its own cells. */
  wide?: boolean;
  /** How old a copy a reader in another process may use. By default it reads the row afresh. */
  maxAgeMs?: number;
  /** It has a row for each user or the like, to which an import seldom comes back soon, so that is not worth caching. */
  isScattered?: boolean;
}

export interface Table<Row = unknown> extends TableTraits<Row> {
  readonly name: string;
  /** Its place in `definedTables`, which differs from one run to the next. */
  readonly slot: number;
  empty(): Row;
  /** Never empty. Text is stored as UTF-8. The bytes are copied before the next call, so a buffer may be reused. */
  encode(row: Row): string | Uint8Array;
  /** The bytes are lent only for the call. */
  decode(bytes: Buffer): Row;
  /** Takes back a row that nobody will use again, for `decode` to reuse its memory. */
  recycle?(row: Row): void;
}

/** Counts by row and column, for rows too long to hold: jobs write single cells, and readers page through them. */
export interface CellTable {
  readonly name: string;
}

export const definedTables: Table[] = [];

/** Every table gets the same shape, which keeps the row caches' lookups fast. */
export function defineTable<Row>(definition: Omit<Table<Row>, 'slot'>): Table<Row> {
  const { name, empty, encode, decode, recycle, merge, wide, maxAgeMs, isScattered } = definition;
  const table = {
    name,
    slot: definedTables.length,
    empty,
    encode,
    decode,
    recycle,
    merge,
    wide,
    maxAgeMs,
    isScattered,
  };
  definedTables.push(table);
  return table;
}

export function jsonTable<Row>(name: string, empty: () => Row, traits: TableTraits<Row> = {}): Table<Row> {
  return defineTable<Row>({
    name,
    empty,
    encode: (row) => JSON.stringify(row),
    decode: (bytes) => JSON.parse(bytes.toString()) as Row,
    ...traits,
  });
}

export function tallyTable(name: string, traits: TableTraits<Tally> = {}): Table<Tally> {
  return defineTable<Tally>({
    name,
    empty: () => new Tally(),
    encode: (row) => JSON.stringify([row.keys, row.counts]),
    decode: (bytes) => new Tally(...(JSON.parse(bytes.toString()) as [string[], number[]])),
    ...traits,
  });
}

export function mapTable<Value>(name: string, traits: TableTraits<Map<string, Value>> = {}): Table<Map<string, Value>> {
  return defineTable<Map<string, Value>>({
    name,
    empty: () => new Map(),
    encode: (row) => JSON.stringify([...row]),
    decode: (bytes) => new Map(JSON.parse(bytes.toString()) as [string, Value][]),
    ...traits,
  });
}

export const scattered = { isScattered: true };

/** The trait of a Tally whose parts add up. */
export const summed: TableTraits<Tally> = { merge: (into, part) => into.addAll(part) };

/** The trait of a row that each partition keeps for its own use, and no reader asks for. */
export const perPartition = { merge: (): void => undefined };
