import { loadConfig } from '../../../dist/services/platform/config.js';
import { setUpCluster } from '../../../dist/services/cluster/servers/setup.js';
import { dropCluster } from '../../support/drop.mjs';
import { skipped } from './figures.mjs';
import { startFreshet } from './processes.mjs';

const SERVERS = ['KAFKA_BROKERS', 'HBASE_URL', 'REDIS_URL', 'MYSQL_URL', 'ELASTICSEARCH_URL'];

/** Runs `measure` on the servers that the variables name, with workers, under a prefix that is dropped afterwards. */
export async function onScratchCluster(workerCount, measure) {
  if (!process.env.FRESHET_KAFKA_BROKERS) return skipped('cluster mode', 'no servers are named: see --help');
  const variables = {
    ...Object.fromEntries(SERVERS.map((name) => [`FRESHET_${name}`, process.env[`FRESHET_${name}`]])),
    FRESHET_PREFIX: `bench${Date.now().toString(36)}_`,
  };
  const config = loadConfig({ env: variables });
  await setUpCluster(config);
  const workers = Array.from({ length: workerCount }, () => startFreshet(['jobs'], variables));
  try {
    return await measure(variables, workers);
  } finally {
    await Promise.all(workers.map(({ child, ended }) => (child.kill(), ended)));
    await dropCluster(config);
  }
}
