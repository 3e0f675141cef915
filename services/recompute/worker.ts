import { constants, getPriority, setPriority } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import type { Config } from '../../schema/config/index.js';
import { FreshetError, messageOf, UnavailableError } from '../../schema/errors.js';
import { logger } from '../logger.js';
import { openBulkTables } from '../stores/open.js';
import type { RecomputeReport } from '../stores/ports.js';
import { recomputeShare, SHARES } from './recompute-tables.js';

export interface Task {
  config: Config;
  /** Shared memory, since a busy thread reads no messages. Anything but 0 asks it to stop. */
  stop: Int32Array;
  /** Shared too: how many shares of the work the threads have taken. */
  taken: Int32Array;
}

/** An error loses its class between threads, so those meant for the user travel as data. */
export type Outcome = { tables: RecomputeReport['tables'] } | { fault: string; store?: string };

/** Only on Linux does a thread have a priority of its own: elsewhere this would slow the whole service. */
function yieldToServing(): void {
  if (process.platform !== 'linux') return;
  try {
    setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
  } catch (error) {
    logger.debug(`the recompute keeps its priority: ${messageOf(error)}`);
  }
}

async function recompute({ config, stop, taken }: Task): Promise<Outcome> {
  logger.level = config.logLevel;
  const bulk = await openBulkTables(config);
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

const outcome = await recompute(workerData as Task).catch((error: unknown): Outcome => {
  if (!(error instanceof FreshetError)) throw error;
  return { fault: messageOf(error), store: error instanceof UnavailableError ? error.store : undefined };
});
parentPort!.postMessage(outcome);
