import type { Table } from '../../../jobs/rows/table.js';
import type { Tally } from '../../../jobs/rows/tally.js';
import { Pace } from '../../platform/turns.js';
import type { BulkTables } from '../../ports/stores.js';
import { openBytes, type Bytes } from '../../storage/lmdb/database.js';
import { rowKey, startingWith } from '../../storage/lmdb/keys.js';
import { closeStores, openCheckpoint } from '../folder/checkpoint.js';
import { openFile } from '../folder/files.js';
import { isSimilarityTable } from './row-cache.js';

const SCANNED_AT_ONCE = 1000;
const WRITTEN_AT_ONCE = 10_000;

/** A similarity table's stored rows, in short transactions, so that the writer can go on reusing freed pages. */
export async function* storedRows(database: Bytes, table: Table): AsyncGenerator<[key: string, bytes: Buffer][]> {
  const prefix = rowKey(table.name, '');
  const pace = new Pace();
  for (let start = prefix; ;) {
    const range = database.getRange({ ...startingWith(prefix), start, exclusiveStart: true, limit: SCANNED_AT_ONCE });
    const rows = [...range.map(({ key, value }): [string, Buffer] => [key.toString('utf8', prefix.length), value])];
    if (rows.length === 0) return;
    start = rowKey(table.name, rows.at(-1)![0]);
    yield rows;
    if (pace.due()) await pace.pause();
  }
}

export const storedBytes = (table: Table<Tally>, row: Tally): Buffer => Buffer.from(table.encode(row) as string);

/** Reads the last checkpoint, and needs no ownership. */
export function openBulkTables(folder: string): BulkTables {
  const stores = openCheckpoint(folder);
  const similarity = openFile(folder, 'similarity');
  const neighbours = openBytes(similarity, 'neighbours');

  return {
    async *scan<Row>(table: Table<Row>) {
      if (isSimilarityTable(table)) {
        for await (const rows of storedRows(neighbours, table))
          yield rows.map(([key, bytes]): [string, Row] => [key, table.decode(bytes)]);
        return;
      }
      const rows: [string, Row][] = [];
      for (const [key, bytes] of stores.state.scan(table.name)) {
        if (rows.push([key.toString(), table.decode(bytes)]) === SCANNED_AT_ONCE) yield rows.splice(0);
      }
      yield rows;
    },

    async replace(table, rows) {
      const prefix = rowKey(table.name, '');
      const stale = new Set(neighbours.getKeys(startingWith(prefix)).map((key) => key.toString('utf8', prefix.length)));
      // The rows may be computed as they are taken, so each batch is gathered before the write lock is.
      const batch: [Buffer, Buffer][] = [];
      const writeBatch = () =>
        similarity.transactionSync(() => batch.splice(0).forEach(([key, bytes]) => neighbours.putSync(key, bytes)));
      for (const [key, row] of rows) {
        stale.delete(key);
        if (batch.push([rowKey(table.name, key), storedBytes(table, row)]) === WRITTEN_AT_ONCE) writeBatch();
      }
      writeBatch();
      similarity.transactionSync(() => stale.forEach((key) => neighbours.removeSync(rowKey(table.name, key))));
    },

    async close() {
      closeStores(stores);
      await similarity.close();
    },
  };
}
