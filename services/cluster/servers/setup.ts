import type { Config } from '../../../schema/config/index.js';
import { HbaseAdmin } from '../../storage/hbase/admin.js';
import { failOnStall, poll } from '../../storage/calls/poll.js';
import { Servers } from './servers.js';
import { FORMAT, type Manifest } from '../state/manifest.js';

const LEADERS_DEADLINE = failOnStall(30_000, 'a topic');

/** Creates whatever a shop lacks on each server, and upgrades an older format. */
export async function setUpCluster(config: Config): Promise<Manifest> {
  const servers = new Servers({ ...config });
  try {
    const { hbase, topicAdmin, catalogue, search, live, manifests, wantedSettings: settings } = servers;
    const admin = new HbaseAdmin(hbase);
    const [partitions] = await Promise.all([
      topicAdmin.create(),
      admin.createTables(config.hbaseRegions),
      catalogue.setup(),
      search.setup(),
      live.ping(),
    ]);
    await awaitLeaders(servers);
    await manifests.replace(undefined, {
      format: FORMAT,
      generation: 0,
      begun: 0,
      partitions,
      settings,
      lastBatches: {},
    });
    return await manifests.forWriting();
  } finally {
    await servers.close();
  }
}

/** A new partition has no leader for a moment. */
export async function awaitLeaders({ fetcher, topics, closing }: Servers): Promise<void> {
  for (const topic of Object.values(topics)) {
    await poll(LEADERS_DEADLINE, closing, () => fetcher.offsets(topic, 'end'));
  }
}
