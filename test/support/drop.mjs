import { Redis } from 'ioredis';
import { createConnection } from 'mysql2/promise';
import { Hbase } from '../../dist/services/storage/hbase/client.js';
import { ALL_TABLES } from '../../dist/services/storage/hbase/layout.js';
import { ThriftCall } from '../../dist/services/storage/hbase/thrift.js';
import { createKafka } from '../../dist/services/storage/kafka/client.js';
import { topicsOf } from '../../dist/services/storage/kafka/topics.js';

// Each of these removes what a scratch prefix has on one server.

function isUnder(prefix) {
  if (!prefix) throw new Error('without a prefix, everything on the server would be removed');
  return (name) => name.startsWith(prefix);
}

export async function dropKeys({ redisUrl, prefix }) {
  const redis = new Redis(redisUrl);
  for (const key of (await redis.keys(`${prefix}*`)).filter(isUnder(prefix))) await redis.unlink(key);
  redis.disconnect();
}

export async function dropSqlTables({ mysqlUrl, prefix }) {
  const connection = await createConnection({ uri: mysqlUrl, rowsAsArray: true });
  const [rows] = await connection.query('show tables');
  const tables = rows.flat().filter(isUnder(prefix));
  if (tables.length) await connection.query('drop table ??', [tables]);
  await connection.end();
}

export async function dropIndices({ elasticsearchUrl, prefix }) {
  for (const name of ['events', 'rejections', 'topproduct']) {
    for (const path of [`/${prefix}${name}`, `/_index_template/${prefix}${name}`])
      await (await fetch(new URL(path, elasticsearchUrl), { method: 'DELETE' })).text();
  }
}

async function dropTopics(config) {
  const admin = createKafka(config).admin();
  await admin.connect();
  const existing = await admin.listTopics();
  await admin.deleteTopics({ topics: Object.values(topicsOf(config.prefix)).filter((one) => existing.includes(one)) });
  await admin.disconnect();
}

async function dropHbaseTables(config) {
  const hbase = new Hbase(config, 0);
  const drop = async (table) => {
    const send = (method) => {
      const call = new ThriftCall(method);
      return hbase.gateway.call(
        call.struct(1, () => call.binary(2, config.prefix + table)),
        120_000,
      );
    };
    if (!(await send('tableExists'))) return;
    if (await send('isTableEnabled')) await send('disableTable');
    await send('deleteTable');
  };
  await Promise.all(ALL_TABLES.map(drop)).finally(() => hbase.close());
}

export const dropCluster = (config) =>
  Promise.all([dropKeys, dropSqlTables, dropIndices, dropTopics, dropHbaseTables].map((drop) => drop(config)));
