import { Servers } from '../../services/cluster/servers/servers.js';
import { ALL_TABLES, familyOf, LASTING, LASTING_TABLES, REBUILT_TABLES } from '../../services/storage/hbase/layout.js';

// All that a cluster of generation 0 holds in HBase and Kafka, as JSON. Bytes are Latin-1 text.

const textOf = (bytes) => bytes.toString('latin1');
const bytesOf = (text) => Buffer.from(text, 'latin1');

export async function takeSnapshot(config) {
  const servers = new Servers(config);
  const snapshot = { rows: [], records: [] };
  for (const table of ALL_TABLES) {
    const families = [LASTING_TABLES.includes(table) && LASTING, REBUILT_TABLES.includes(table) && familyOf(0)];
    for (const family of families.filter(Boolean)) {
      for await (const rows of servers.hbase.table(table).scan({ family })) {
        for (const { row, cells } of rows)
          snapshot.rows.push({ table, family, row, cells: cells.map(({ column, value }) => [column, textOf(value)]) });
      }
    }
  }
  for (const [topic, name] of Object.entries(servers.topics)) {
    for (const [partition, end] of (await servers.fetcher.offsets(name, 'end')).entries()) {
      for (let offset = 0; offset < end;) {
        const { records, next } = await servers.fetcher.fetch(name, partition, offset);
        for (const { value, headers } of records)
          snapshot.records.push({ topic, partition, value: textOf(value), header: headers.freshet?.toString() });
        offset = next;
      }
    }
  }
  await servers.close();
  return snapshot;
}

/** Into a cluster that was just set up, so that each record gets the offset that it had. */
export async function restoreSnapshot({ hbase, sender, topics }, { rows, records }) {
  // A generation's timestamps are batch numbers, and every later batch must see these cells.
  const put = ({ table, family, row, cells }) =>
    hbase.table(table).put([
      {
        row,
        family,
        cells: cells.map(([column, value]) => [column, bytesOf(value)]),
        version: family === LASTING ? undefined : 1,
      },
    ]);
  await Promise.all(rows.map(put));
  await sender.send(
    records.map(({ topic, partition, value, header }) => ({
      topic: topics[topic],
      partition,
      value: bytesOf(value),
      headers: header && { freshet: header },
    })),
  );
}
