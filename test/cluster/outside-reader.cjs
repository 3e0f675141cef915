// Prints rows as hbase-rpc-client reads them, straight from the region server. It runs as a process of its own, because
// that client cannot be closed. Arguments: ZooKeeper's address, and [[table, row], ...] as JSON.
const hbase = require('hbase-rpc-client');

const client = hbase({ zookeeperHosts: [process.argv[2]], callTimeout: 30_000 });
const read = ([table, row]) =>
  new Promise((resolve, reject) => {
    client.get(table, new hbase.Get(Buffer.from(row)), (error, found) => {
      if (error) return reject(error);
      resolve(Object.fromEntries(found.columns.map((cell) => [`${cell.family}:${cell.qualifier}`, `${cell.value}`])));
    });
  });

Promise.all(JSON.parse(process.argv[3]).map(read)).then((rows) => {
  process.stdout.write(JSON.stringify(rows), () => process.exit());
});
