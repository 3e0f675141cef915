import { Worker } from 'node:worker_threads';
import type { Config } from '../../schema/config/index.js';
import { FreshetError, UnavailableError } from '../../schema/errors.js';
import { packagePath } from '../package-files.js';
import type { RecomputeReport } from '../stores/ports.js';
import type { Outcome, Task } from './worker.js';

/** A worker that was asked to stop has this long to finish a write. After that it is in a kernel, and safe to end. */
const STOP_GRACE_MS = 3000;

/** Recomputes the five similarity tables from the stored rows, off the calling thread. */
export async function runRecompute(config: Config, signal?: AbortSignal): Promise<Omit<RecomputeReport, 'events'>> {
  signal?.throwIfAborted();
  const startedAt = Date.now();
  const task: Task = { config, stop: new Int32Array(new SharedArrayBuffer(4)) };
  const worker = new Worker(packagePath('dist/services/recompute/worker.js'), { workerData: task, execArgv: [] });
  let deadline: NodeJS.Timeout | undefined;
  const stop = () => {
    Atomics.store(task.stop, 0, 1);
    deadline = setTimeout(() => void worker.terminate(), STOP_GRACE_MS);
  };
  signal?.addEventListener('abort', stop);
  try {
    const outcome = await new Promise<Outcome>((resolve, reject) => {
      worker.on('message', resolve).on('error', reject);
      worker.on('exit', (code) => resolve({ fault: `the recompute's thread ended early, with code ${code}` }));
    });
    if ('tables' in outcome) return { startedAt, tookMs: Date.now() - startedAt, tables: outcome.tables };
    signal?.throwIfAborted();
    const { fault, store } = outcome;
    throw Object.assign(store ? new UnavailableError(store, '') : new FreshetError(), { message: fault });
  } finally {
    signal?.removeEventListener('abort', stop);
    clearTimeout(deadline);
    await worker.terminate();
  }
}
