import type { Config } from '../../schema/config/index.js';
import { FreshetError } from '../../schema/errors.js';
import type { LoggedEvent } from '../../schema/event.js';
import { isControl } from '../../schema/submission.js';
import type { Stores } from '../ports/stores.js';
import { scanLog } from './event-log/arrival-order.js';
import { eraseUsers } from './intake/erase.js';
import { KafkaIntake } from './intake/intake.js';
import { Progress } from './intake/progress.js';
import { rebuildTables } from './rebuild/rebuild.js';
import { removeImport } from './rebuild/remove-import.js';
import { SharedRecompute } from './control/recompute.js';
import { Worker } from './consumers/worker.js';
import { Servers } from './servers/servers.js';

const REQUEST_DEADLINE_MS = 10_000;

/** The stores as a service or a command uses them. The jobs run elsewhere. */
export async function openClusterStores(config: Config): Promise<Stores> {
  const servers = await new Servers(config, REQUEST_DEADLINE_MS).open();
  const { con, tables, live, catalogue, search } = servers;
  const progress = new Progress(servers);
  const intake = new KafkaIntake(servers, progress);
  const recompute = new SharedRecompute(servers.hbase, servers.closing);
  return {
    mode: 'cluster',
    intake,
    tables,
    live,
    catalogue,
    recompute,
    log: {
      search: (query, page) => search.search(query, page),
      rejections: (page) => search.rejections(page),
      scan: (userId) => scanLog(con, (item): item is LoggedEvent => !isControl(item), userId),
      controls: () => scanLog(con, isControl),
    },
    upkeep: {
      erase: (userIds) => eraseUsers(servers, intake, recompute, userIds),
      async rebuild(onProgress) {
        await rebuildTables(servers, progress, { settings: servers.wantedSettings, onProgress });
        await intake.settle();
        return { events: (await recompute.run()).events };
      },
      async removeImport(importId) {
        await removeImport(servers, intake, progress, importId);
        await intake.settle();
        await recompute.run();
      },
      backup: () => Promise.reject(new FreshetError("backup is for an embedded store; use each server's own backups")),
    },
    health: () => servers.health(),
    close: () => servers.close(),
  };
}

/** A worker: it runs its share of the jobs named until it is closed. */
export async function startClusterJobs(config: Config, jobNames: readonly string[]) {
  const servers = await new Servers(config).open();
  const worker = new Worker(servers, jobNames);
  return {
    assignment: () => worker.assignment(),
    lags: new Progress(servers).lags,
    health: () => servers.health(),
    close: () => worker.stop().finally(() => servers.close()),
  };
}
