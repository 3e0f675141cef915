import { constants, getPriority, setPriority } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import type { Config } from '../../schema/config/index.js';
import { FreshetError, messageOf, UnavailableError } from '../../schema/errors.js';
import { logger } from '../platform/logger.js';
import type { BulkTables, RecomputeReport } from '../ports/stores.js';
import { recomputeShare, SHARES } from './recompute-tables.js';
import type { Outcome, Task } from './run.js';

type OpenTables = (config: Config) => Promise<BulkTables>;

/** Only on Linux does a thread have a priority of its own: elsewhere this would slow the whole service. */
function yieldToServing(): void {
  if (process.platform !== 'linux') return;
  try {
    setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
  } catch (error) {
    logger.debug(`the recompute keeps its priority: ${messageOf(error)}`);
  }
}

async function recompute({ config, stop, taken }: Task, openTables: OpenTables): Promise<Outcome> {
  logger.level = config.logLevel;
  const bulk = await openTables(config);
  yieldToServing();
  const checkStop = () => {
    if (Atomics.load(stop, 0)) throw new FreshetError('the recompute was stopped');
  };
  try {
    const tables: RecomputeReport['tables'] = [];
    for (let share; (share = SHARES[Atomics.add(taken, 0, 1)]);)
      tables.push(...(await recomputeShare(bulk, share, checkStop)));
    return { tables };
  } finally {
    await bulk.close();
  }
}

/** The whole life of a thread that `runRecompute` starts: it takes shares of the work until none is left, and reports. */
export async function runShares(openTables: OpenTables): Promise<void> {
  const outcome = await recompute(workerData as Task, openTables).catch((error: unknown): Outcome => {
    if (!(error instanceof FreshetError)) throw error;
    return { fault: messageOf(error), store: error instanceof UnavailableError ? error.store : undefined };
  });
  parentPort!.postMessage(outcome);
}
