import { randomBytes } from 'node:crypto';

import { vi } from 'vitest';
import { JOB_NAMES } from '../../jobs/index.js';
import { CLUSTER_ADDRESSES } from '../../schema/config/cluster.js';
import { configSchema, variableOf } from '../../schema/config/index.js';

import { setUpCluster, startJobs } from '../../services/bootstrap/open.js';
import { dropCluster } from './drop.mjs';

/** Waits until the check stops throwing. Real servers cannot be driven by a hand-moved clock. */
export const eventually = (check, timeout = 120_000) => vi.waitFor(check, { timeout, interval: 100 });

/** The real servers under a new prefix, as settings and as variables. Nothing is set up yet. */
export function scratchCluster(more = {}) {
  const settings = {
    ...Object.fromEntries(CLUSTER_ADDRESSES.map((name) => [name, process.env[variableOf(name)]])),
    prefix: `t${randomBytes(5).toString('hex')}_`,
    kafkaPartitions: 2,
    kafkaSessionTimeout: '6s',
    hbaseRegions: 1,
    recomputeEvery: 'never',
    ...more,
  };
  const env = Object.fromEntries(Object.entries(settings).map(([name, value]) => [variableOf(name), String(value)]));
  const config = () => configSchema.parse(settings);
  return { settings, env, config, setUp: () => setUpCluster(config()), drop: () => dropCluster(config()) };
}

/** What `startShop` stands on: a prefix that is set up, with one worker in this process. */
export async function clusterBacking(settings) {
  const cluster = scratchCluster(settings);
  await cluster.setUp();
  let worker = await startJobs(cluster.config(), JOB_NAMES);
  return {
    settings: cluster.settings,
    /** For settings that the jobs read. */
    async restart(changes) {
      await worker.close();
      worker = await startJobs(configSchema.parse({ ...cluster.settings, ...changes }), JOB_NAMES);
    },
    remove: () => worker.close().then(cluster.drop),
  };
}
