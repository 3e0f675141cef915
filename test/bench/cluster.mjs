// An import in cluster mode with two workers, beside Flink with batched increments to the same HBase. Then what each part
// used for an event, and what Freshet's processes use when idle.
//
//   deploy/servers.sh start && eval "$(deploy/servers.sh env)"
//   node test/bench/cluster.mjs [--cluster-events 200000] [--log PATH] [--zookeeper 127.0.0.1:24002]
//
// Flink needs Java 17 and Maven, and leaves its tables in HBase. Servers that have just started are much slower.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { flinkSeconds, hasFlinkTools } from './peers/flink.mjs';
import { onScratchCluster } from './support/cluster.mjs';
import { figure, skipped } from './support/figures.mjs';
import { freshetWith, serve, usageOf } from './support/processes.mjs';
import { scratchFolder } from './support/scratch.mjs';
import { logOf, readOptions } from './support/shop.mjs';

const SETTLE_SECONDS = 90;
const IDLE_SECONDS = 60;
const SERVERS_DIR = process.env.SERVERS_DIR ?? join(tmpdir(), 'freshet-servers');

const options = readOptions({ 'cluster-events': 200_000, zookeeper: '127.0.0.1:24002' });

const serverPids = ['kafka', 'hbase', 'thrift', 'redis', 'mysql', 'elasticsearch']
  .map((name) => [name, join(SERVERS_DIR, `${name}.pid`)])
  .filter(([, file]) => existsSync(file))
  .map(([name, file]) => [name, serverUnder(Number(readFileSync(file, 'utf8')))]);

/** Elasticsearch runs as the child of a launcher. */
function serverUnder(pid) {
  const children = spawnSync('pgrep', ['-P', String(pid), 'java'], { encoding: 'utf8' }).stdout;
  return Number(children) || pid;
}

/** Starts to count the CPU time of named processes. The result gives the seconds so far, of those that can be read. */
function meter(pids) {
  const before = pids.map(([name, pid]) => [name, pid, usageOf(pid)]).filter(([, , usage]) => usage);
  return () => before.map(([name, pid, usage]) => [name, usageOf(pid).cpuSeconds - usage.cpuSeconds]);
}

const imported = await onScratchCluster(2, async (variables, workers) => {
  const log = logOf({ log: options.log, events: options['cluster-events'] }, scratchFolder());
  const workerPids = workers.map(({ child }, i) => [`worker ${i + 1}`, child.pid]);
  for (const kind of ['products', 'users']) if (log[kind]) await freshetWith(variables, 'import', kind, log[kind]);
  const importCost = meter([...workerPids, ...serverPids]);
  const { seconds } = await freshetWith(variables, 'import', 'events', log.events);
  const costs = importCost();

  const service = await serve(scratchFolder(), variables);
  const { events, lag } = await service.call('/v1/stats');
  if (lag !== 0) throw new Error(`the import ended with ${lag} events not applied`);
  figure('import', events / seconds, 'events/s');
  for (const [name, cpuSeconds] of costs) figure(`CPU time, ${name}`, (1e6 * cpuSeconds) / events, 'µs an event');

  // The first recompute, and publishing the windows of the import, are not idleness.
  await sleep(1000 * SETTLE_SECONDS);
  const idleCost = meter([...workerPids, ['API', service.pid]]);
  await sleep(1000 * IDLE_SECONDS);
  for (const [name, cpuSeconds] of idleCost())
    figure(`idle CPU, ${name}`, (100 * cpuSeconds) / IDLE_SECONDS, '% of a core', { atMost: 2 });
  await service.stop();
  return { log, events, seconds };
});

if (imported && options.log) skipped('Flink', 'it reads only the generated log');
else if (imported && !hasFlinkTools()) skipped('Flink', 'Java and Maven are not installed');
else if (imported) {
  const peerSeconds = flinkSeconds(imported.log.folder, 'hbase-batched', options.zookeeper);
  figure('Flink, hbase-batched', imported.events / peerSeconds, 'events/s');
  figure('import against Flink', peerSeconds / imported.seconds, 'x', { atLeast: 1.5 });
}
