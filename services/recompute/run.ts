import { availableParallelism } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { similarityTables } from '../../jobs/similarity/tables.js';
import type { Config } from '../../schema/config/index.js';
import { FreshetError, UnavailableError } from '../../schema/errors.js';
import { packagePath } from '../platform/package-files.js';
import type { RecomputeReport } from '../ports/stores.js';

export interface Task {
  config: Config;
  /** Shared memory, since a busy thread reads no messages. Anything but 0 asks it to stop. */
  stop: Int32Array;
  /** Shared too: how many shares of the work the threads have taken. */
  taken: Int32Array;
}

/** An error loses its class between threads, so those meant for the user travel as data. */
export type Outcome = { tables: RecomputeReport['tables'] } | { fault: string; store?: string };

/** A small shop is done before a second thread would pay for its start. */
const SECOND_THREAD_AFTER_MS = 1000;
/** A thread that was asked to stop has this long to finish a write. After that it is in a kernel, and safe to end. */
const STOP_GRACE_MS = 3000;

const sharedNumber = () => new Int32Array(new SharedArrayBuffer(4));

/** Recomputes the five similarity tables from the stored rows, on one or two threads other than the caller's. */
export async function runRecompute(config: Config, signal?: AbortSignal): Promise<Omit<RecomputeReport, 'events'>> {
  signal?.throwIfAborted();
  const startedAt = Date.now();
  const task: Task = { config, stop: sharedNumber(), taken: sharedNumber() };
  // Its reason is the first thing that went wrong, and either thread's failure stops the other.
  const ending = new AbortController();
  const end = () => ending.abort(signal!.reason);
  const startThread = () => runThread(task, ending.signal).catch((error: unknown) => (ending.abort(error), []));

  signal?.addEventListener('abort', end);
  const threads = [startThread()];
  const isLong = await Promise.race([
    threads[0]!.then(() => false),
    sleep(SECOND_THREAD_AFTER_MS, true, { ref: false }),
  ]);
  if (isLong && availableParallelism() > 1 && !ending.signal.aborted) threads.push(startThread());
  const tables = (await Promise.all(threads)).flat();
  signal?.removeEventListener('abort', end);
  ending.signal.throwIfAborted();

  const names = Object.keys(similarityTables);
  tables.sort((a, b) => names.indexOf(a.name) - names.indexOf(b.name));
  return { startedAt, tookMs: Date.now() - startedAt, tables };
}

async function runThread(task: Task, signal: AbortSignal): Promise<RecomputeReport['tables']> {
  const worker = new Worker(packagePath('dist/services/bootstrap/recompute-thread.js'), {
    workerData: task,
    execArgv: [],
  });
  let deadline: NodeJS.Timeout | undefined;
  const stop = () => {
    Atomics.store(task.stop, 0, 1);
    deadline = setTimeout(() => void worker.terminate(), STOP_GRACE_MS);
  };
  signal.addEventListener('abort', stop);
  try {
    const outcome = await new Promise<Outcome>((resolve, reject) => {
      worker.on('message', resolve).on('error', reject);
      worker.on('exit', (code) => resolve({ fault: `the recompute's thread ended early, with code ${code}` }));
    });
    if ('tables' in outcome) return outcome.tables;
    const { fault, store } = outcome;
    throw Object.assign(store ? new UnavailableError(store, '') : new FreshetError(), { message: fault });
  } finally {
    signal.removeEventListener('abort', stop);
    clearTimeout(deadline);
    await worker.terminate();
  }
}
