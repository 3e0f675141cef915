import type { Config } from '../../../schema/config/index.js';
import { mergeCalls } from '../calls/merged-calls.js';
import { chunksOf } from '../calls/server-calls.js';
import { Gateway } from './gateway.js';
import { pageFilter } from './page-filter.js';
import { ThriftCall, type Bytes, type Struct } from './thrift.js';

/** Under the gateway's default frame limit of 2 MB. */
const CALL_BYTES = 1_500_000;
const GETS_PER_CALL = 1000;
const CELLS_PER_PUT = 500;
const DELETE_COLUMNS = 1;
const DELETE_FAMILY = 2;

export interface Get {
  row: string;
  family: string;
  /** By default, the whole family. */
  columns?: string[];
  /** The newest version to see. */
  asOf?: number;
  /** Only so many cells, from this column on. */
  page?: { from: string; limit: number };
}

export interface Put {
  row: string;
  family: string;
  cells: [column: string, value: Bytes][];
  /** The cells' timestamp; by default, the server's clock. */
  version?: number;
}

export interface Delete {
  row: string;
  family: string;
  column?: string;
  /** Removes the versions up to this one, and hides any of them that is written later. */
  version?: number;
}

export interface Scan {
  family: string;
  from?: string;
  /** Not included. */
  to?: string;
  rowsPerCall?: number;
}

export interface Cell {
  column: string;
  value: Buffer;
}

/** The rows whose keys start with this text, which must end in ASCII. */
export const startingWith = (prefix: string): Pick<Scan, 'from' | 'to'> => ({
  from: prefix,
  to: prefix.slice(0, -1) + String.fromCharCode(prefix.charCodeAt(prefix.length - 1) + 1),
});

const cellsOf = (result: Struct): Cell[] =>
  (result[2] as Struct[]).map((cell) => ({ column: String(cell[2]), value: cell[3] as Buffer }));

const mostBytes = (value: Bytes) => (typeof value === 'string' ? 3 * value.length : value.length);

/** One table. Field numbers are those of `hbase.thrift` in the hbase-thrift jar. Concurrent callers share calls. */
class HbaseTable {
  constructor(
    readonly name: string,
    private readonly send: (call: ThriftCall) => Promise<unknown>,
  ) {}

  /** For each get its cells, in the byte order of their columns. */
  readonly get = mergeCalls<Get, Cell[]>({
    weigh: ({ columns = [] }) => 1 + columns.length / 4,
    mostWeight: GETS_PER_CALL,
    mostInFlight: 3,
    send: async (gets) => {
      const call = this.#call('getMultiple');
      call.structs(2, gets, (get) => {
        writeColumns(call.binary(1, get.row), 2, get).binary(15, get.page && pageFilter(get.page));
        if (get.asOf !== undefined) call.struct(4, () => call.i64(1, 0).i64(2, get.asOf! + 1));
      });
      return ((await this.send(call)) as Struct[]).map(cellsOf);
    },
  });

  readonly delete = mergeCalls<Delete, never>({
    weigh: ({ row, column = '' }) => 300 + mostBytes(row) + mostBytes(column),
    mostWeight: CALL_BYTES,
    mostInFlight: 2,
    send: async (deletes) => {
      const call = this.#call('deleteMultiple');
      call.structs(2, deletes, ({ row, family, column, version }) => {
        call.binary(1, row).structs(2, [family], () => call.binary(1, family).binary(2, column).i64(3, version));
        call.i32(4, column === undefined ? DELETE_FAMILY : DELETE_COLUMNS);
      });
      await this.send(call);
    },
  });

  readonly #put = mergeCalls<Put, never>({
    weigh: ({ row, cells }) =>
      cells.reduce((sum, [column, value]) => sum + 60 + mostBytes(column) + mostBytes(value), 40 + mostBytes(row)),
    mostWeight: CALL_BYTES,
    mostInFlight: 3,
    send: async (puts) => {
      const call = this.#call('putMultiple');
      await this.send(call.structs(2, puts, (put) => writePut(call, put)));
    },
  });

  /** A put of up to CELLS_PER_PUT cells is atomic. */
  async put(puts: readonly Put[]): Promise<void> {
    const split = (put: Put) => [...chunksOf(put.cells, CELLS_PER_PUT)].map((cells) => ({ ...put, cells }));
    await this.#put(puts.flatMap((put) => (put.cells.length > CELLS_PER_PUT ? split(put) : put)));
  }

  /** Writes the put only if its first cell now holds `expected`; with undefined, only if there is no such cell. */
  async compareAndPut(expected: Bytes | undefined, put: Put): Promise<boolean> {
    const call = this.#call('checkAndPut').binary(2, put.row).binary(3, put.family).binary(4, put.cells[0]![0]);
    return (await this.send(call.binary(5, expected).struct(6, () => writePut(call, put)))) as boolean;
  }

  /** Each batch is a call of its own, so a slow reader holds no scanner open on the server. */
  async *scan(scan: Scan): AsyncGenerator<{ row: string; cells: Cell[] }[]> {
    const { rowsPerCall = 500 } = scan;
    for (let from = scan.from; ;) {
      const call = this.#call('getScannerResults');
      call.struct(2, () =>
        writeColumns(call.binary(1, from).binary(2, scan.to), 3, scan).i32(4, rowsPerCall).i32(15, rowsPerCall),
      );
      const results = (await this.send(call.i32(3, rowsPerCall))) as Struct[];
      const rows = results.map((result) => ({ row: String(result[1]), cells: cellsOf(result) }));
      if (rows.length) yield rows;
      if (rows.length < rowsPerCall) return;
      from = `${rows.at(-1)!.row}\0`;
    }
  }

  #call(method: string): ThriftCall {
    return new ThriftCall(method).binary(1, this.name);
  }
}

function writeColumns(call: ThriftCall, field: number, { family, columns }: Pick<Get, 'family' | 'columns'>) {
  return call.structs(field, columns ?? [undefined], (column) => call.binary(1, family).binary(2, column));
}

function writePut(call: ThriftCall, { row, family, cells, version }: Put): void {
  call.binary(1, row);
  call.structs(2, cells, ([column, value]) =>
    call.binary(1, family).binary(2, column).binary(3, value).i64(4, version),
  );
}

/** A shop's tables, by their names without its prefix. */
export class Hbase {
  readonly gateway: Gateway;
  readonly prefix: string;
  readonly #tables = new Map<string, HbaseTable>();

  constructor(
    config: Config,
    private readonly deadlineMs: number,
  ) {
    this.gateway = new Gateway(config);
    this.prefix = config.prefix;
  }

  table(name: string): HbaseTable {
    let table = this.#tables.get(name);
    if (!table) {
      table = new HbaseTable(this.prefix + name, (call) => this.gateway.call(call, this.deadlineMs));
      this.#tables.set(name, table);
    }
    return table;
  }

  close(): void {
    this.gateway.close();
  }
}
