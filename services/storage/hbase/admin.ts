import { setTimeout as sleep } from 'node:timers/promises';
import type { Hbase } from './client.js';
import { ALL_TABLES, familyOf, LASTING, LASTING_TABLES, REBUILT_TABLES, splitKeys, STATE } from './layout.js';
import { ThriftCall, type Struct } from './thrift.js';

const DEADLINE_MS = 120_000;
const ROW_BLOOM_FILTER = 1;

/** Creates a shop's tables, and adds and removes their column families. */
export class HbaseAdmin {
  constructor(private readonly hbase: Hbase) {}

  async createTables(regions: number): Promise<void> {
    const existing = await this.#families();
    const create = async (table: string) => {
      const families = [
        ...(LASTING_TABLES.includes(table) ? [LASTING] : []),
        ...(REBUILT_TABLES.includes(table) ? [familyOf(0)] : []),
      ];
      const call = new ThriftCall('createTable');
      call.struct(1, () => this.#named(call, table).structs(2, families, (family) => writeFamily(call, family)));
      if (regions > 1) call.binariesApart(2, splitKeys(regions));
      await this.#send(call).catch(async (error: unknown) => {
        // Another process may be setting up at the same moment.
        if (!(await this.#families()).has(table)) throw error;
      });
    };
    await Promise.all(ALL_TABLES.filter((table) => !existing.has(table)).map(create));
    for (const table of ALL_TABLES) while (!(await this.#on('isTableAvailable', table))) await sleep(100);
  }

  async isSetUp(): Promise<boolean> {
    return (await this.#on('tableExists', STATE)) as boolean;
  }

  async addGeneration(generation: number): Promise<void> {
    await Promise.all(
      REBUILT_TABLES.map((table) => {
        const call = this.#named(new ThriftCall('addColumnFamily'), table);
        return this.#send(call.struct(2, () => writeFamily(call, familyOf(generation))));
      }),
    );
  }

  /** Removes every generation below `before`, but for `spared`. */
  async dropGenerations(before: number, spared?: number): Promise<void> {
    const isDoomed = (family: string) => Number(family.slice(1)) < before && Number(family.slice(1)) !== spared;
    const drop = async ([table, families]: [string, string[]]) => {
      for (const family of families.filter((name) => /^g\d+$/.test(name) && isDoomed(name))) {
        await this.#send(this.#named(new ThriftCall('deleteColumnFamily'), table).binaryApart(2, family));
      }
    };
    await Promise.all([...(await this.#families())].map(drop));
  }

  /** The tables that exist, each with its families. */
  async #families(): Promise<Map<string, string[]>> {
    const { prefix } = this.hbase;
    const call = new ThriftCall('getTableDescriptorsByPattern').binary(1, `${prefix}(${ALL_TABLES.join('|')})`);
    const descriptors = (await this.#send(call.bool(2, false))) as [never, Struct, Struct[]][];
    return new Map(
      descriptors.map(([, name, families]) => [
        String(name[2]).slice(prefix.length),
        families.map((family) => String(family[1])),
      ]),
    );
  }

  #named(call: ThriftCall, table: string): ThriftCall {
    return call.struct(1, () => call.binary(2, this.hbase.prefix + table));
  }

  #on(method: string, table: string): Promise<unknown> {
    return this.#send(this.#named(new ThriftCall(method), table));
  }

  #send(call: ThriftCall): Promise<unknown> {
    return this.hbase.gateway.call(call, DEADLINE_MS);
  }
}

/** A generation keeps two versions of a cell: the committed one, and that of the batch in hand. */
function writeFamily(call: ThriftCall, family: string): void {
  call
    .binary(1, family)
    .i32(5, ROW_BLOOM_FILTER)
    .i32(10, family === LASTING ? 1 : 2);
}
