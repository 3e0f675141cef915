import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Config } from '../../schema/config/index.js';
import { FreshetError, UnavailableError } from '../../schema/errors.js';
import { packagePath } from '../package-files.js';
import type { RecomputeReport } from '../stores/ports.js';
import type { Outcome } from './worker.js';

/** Recomputes the five similarity tables from the stored rows, off the calling thread. */
export async function runRecompute(config: Config, signal?: AbortSignal): Promise<Omit<RecomputeReport, 'events'>> {
  signal?.throwIfAborted();
  const startedAt = Date.now();
  const worker = new Worker(packagePath('dist/services/recompute/worker.js'), { workerData: config, execArgv: [] });
  try {
    const [outcome] = (await once(worker, 'message', { signal })) as [Outcome];
    if ('tables' in outcome) return { startedAt, tookMs: Date.now() - startedAt, tables: outcome.tables };
    const { fault, store } = outcome;
    throw Object.assign(store ? new UnavailableError(store, '') : new FreshetError(), { message: fault });
  } finally {
    await worker.terminate();
  }
}
