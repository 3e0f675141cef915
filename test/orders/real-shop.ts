import { rmSync } from 'node:fs';
import { launch, serve } from '../support/command.js';
import { IS_CLUSTER, scratchFolder } from '../support/shop.js';

/** The built product as processes of its own, in the suite's mode, so that it can be killed. */
export async function startProcesses(variables) {
  const cluster = IS_CLUSTER ? (await import('../support/cluster.js')).scratchCluster() : undefined;
  const data = scratchFolder();
  const env = { FRESHET_DATA: data, FRESHET_RECOMPUTE_EVERY: 'never', ...cluster?.env, ...variables };
  if (cluster) await launch(['setup'], { env }).ended;
  let worker = cluster && launch(['jobs'], { env });
  const shop = {
    env,
    service: await serve([], { env }),
    /** Kills whichever process runs the jobs, and starts another. */
    async crash() {
      await (worker ?? shop.service).stop('SIGKILL');
      if (worker) worker = launch(['jobs'], { env });
      else shop.service = await serve([], { env });
    },
    async close() {
      await Promise.all([worker?.stop('SIGKILL'), shop.service.stop('SIGKILL')]);
      await cluster?.drop();
      rmSync(data, { recursive: true, force: true });
    },
  };
  return shop;
}
