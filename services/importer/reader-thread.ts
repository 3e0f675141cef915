import { on } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { ImportProgress, ImportReport } from '../../schema/api/imports.js';
import { FreshetError } from '../../schema/errors.js';
import { packagePath } from '../platform/package-files.js';
import { OptionError } from './faults.js';
import type { Batch } from './spool.js';
import type { WorkerMessage, WorkerRequest } from './worker.js';

const YOUNG_GENERATION_MB = 24;

/** Batches that are asked for before they are needed, so that the jobs never wait for one. */
const BATCHES_AHEAD = 4;

/** Reads files in a thread of its own, which leaves this one to the jobs and to serving. */
export class ReaderThread {
  readonly #worker: Worker;
  readonly #messages: AsyncIterator<WorkerMessage[]>;

  constructor(request: WorkerRequest, signal?: AbortSignal) {
    // A worker's end closes the files that it opened, the spool among them.
    this.#worker = new Worker(packagePath('dist/services/importer/worker.js'), {
      workerData: request,
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    });
    this.#messages = on(this.#worker, 'message', { signal });
  }

  /** Resolves when every row has been read. */
  async report(onProgress?: (progress: ImportProgress) => void): Promise<ImportReport> {
    for (;;) {
      const message = await this.#next();
      if ('report' in message) return message.report;
      if ('progress' in message) onProgress?.(message.progress);
    }
  }

  async *batches(): AsyncGenerator<Batch> {
    for (let asked = 1; asked < BATCHES_AHEAD; asked++) this.#worker.postMessage('next');
    for (;;) {
      this.#worker.postMessage('next');
      const message = await this.#next();
      if (!('batch' in message) || !message.batch) return;
      yield message.batch;
    }
  }

  async close(): Promise<void> {
    await this.#worker.terminate();
    await this.#messages.return?.();
  }

  async #next(): Promise<WorkerMessage> {
    const [message] = (await this.#messages.next()).value as [WorkerMessage];
    if (!('fault' in message)) return message;
    const { message: text, option, headers } = message.fault;
    throw option ? new OptionError(text, option, headers) : new FreshetError(text);
  }
}
