import { parentPort, workerData } from 'node:worker_threads';
import type { Config } from '../../schema/config/index.js';
import { FreshetError, messageOf, UnavailableError } from '../../schema/errors.js';
import { logger } from '../logger.js';
import { openBulkTables } from '../stores/open.js';
import type { RecomputeReport } from '../stores/ports.js';
import { recomputeTables } from './recompute-tables.js';

/** An error loses its class between threads, so those meant for the user travel as data. */
export type Outcome = { tables: RecomputeReport['tables'] } | { fault: string; store?: string };

async function recompute(config: Config): Promise<Outcome> {
  logger.level = config.logLevel;
  const bulk = await openBulkTables(config);
  try {
    return { tables: await recomputeTables(bulk) };
  } finally {
    await bulk.close();
  }
}

const outcome = await recompute(workerData as Config).catch((error: unknown): Outcome => {
  if (!(error instanceof FreshetError)) throw error;
  return { fault: messageOf(error), store: error instanceof UnavailableError ? error.store : undefined };
});
parentPort!.postMessage(outcome);
