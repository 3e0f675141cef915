import type { Table } from '../../../jobs/rows/table.js';
import type { Tally } from '../../../jobs/rows/tally.js';
import type { Config } from '../../../schema/config/index.js';
import type { BulkTables } from '../../ports/stores.js';
import { Hbase, type Put } from '../../storage/hbase/client.js';
import { encodeRow, keyOf, placeOf, rowOf, tableOf, VALUE } from '../../storage/hbase/layout.js';
import { ManifestRow } from './manifest.js';

const DEADLINE_MS = 60_000;
const ROWS_PER_WRITE = 2000;

export class HbaseBulkTables implements BulkTables {
  readonly #hbase: Hbase;
  readonly #manifests: ManifestRow;

  constructor(config: Config) {
    this.#hbase = new Hbase(config, DEADLINE_MS);
    this.#manifests = new ManifestRow(this.#hbase, config);
  }

  async *scan<Row>(table: Table<Row>): AsyncGenerator<[key: string, row: Row][]> {
    const stored = tableOf(table.name, (await this.#manifests.current()).generation);
    for await (const rows of this.#hbase.table(stored.table).scan(stored)) {
      yield rows.flatMap(({ row, cells }): [string, Row][] => {
        const key = keyOf(table.name, row);
        const found = key === undefined ? undefined : rowOf(table, cells);
        return found === undefined ? [] : [[key!, found]];
      });
    }
  }

  async replace(table: Table<Tally>, rows: Iterable<[key: string, row: Tally]>): Promise<void> {
    const { family } = tableOf(table.name, 0);
    const stored = this.#hbase.table(table.name);
    const stale = new Set<string>();
    for await (const found of stored.scan({ family })) for (const { row } of found) stale.add(row);

    const puts: Put[] = [];
    for (const [key, list] of rows) {
      const { row } = placeOf(table.name, key, 0);
      stale.delete(row);
      if (puts.push({ row, family, cells: [[VALUE, encodeRow(table, list)]] }) < ROWS_PER_WRITE) continue;
      await stored.put(puts.splice(0));
    }
    await stored.put(puts);
    await stored.delete([...stale].map((row) => ({ row, family })));
  }

  async close(): Promise<void> {
    this.#hbase.close();
  }
}
