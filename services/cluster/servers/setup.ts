import type { Config } from '../../../schema/config/index.js';
import { UnavailableError } from '../../../schema/errors.js';
import { HbaseAdmin } from '../../storage/hbase/admin.js';
import { poll } from '../../storage/calls/poll.js';
import { Servers } from './servers.js';
import { FORMAT, type Manifest } from '../state/manifest.js';

const LEADERS_WITHIN_MS = 30_000;

/** Creates whatever a shop lacks on each server, and upgrades an older format. */
export async function setUpCluster(config: Config): Promise<Manifest> {
  const servers = new Servers({ ...config });
  try {
    const { hbase, topicAdmin, catalogue, search, live, manifests, wantedSettings: settings } = servers;
    const admin = new HbaseAdmin(hbase);
    const reachRedis = async () => {
      const { fault } = await live.health();
      if (fault) throw Object.assign(new UnavailableError('redis', ''), { message: fault });
    };
    const [partitions] = await Promise.all([
      topicAdmin.create(),
      admin.createTables(config.hbaseRegions),
      catalogue.setup(),
      search.setup(),
      reachRedis(),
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
  const onStall = (reason: string) => {
    throw new UnavailableError('a topic', reason);
  };
  for (const topic of Object.values(topics)) {
    await poll({ stallMs: LEADERS_WITHIN_MS, onStall }, closing, () => fetcher.offsets(topic, 'end'));
  }
}
