import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Config } from '../../../schema/config/index.js';
import { packagePath } from '../../platform/package-files.js';
import type { StoreState } from '../../storage/segments/segment-store.js';
import type { RowCache } from '../state/row-cache.js';
import { WIDTH, type EncodedBatch } from './batch-codec.js';

const YOUNG_GENERATION_MB = 48;

export interface ThreadSetup {
  config: Config;
  jobNames: string[];
  folder: string;
  state: StoreState;
  cacheBytes: number;
}
export type ThreadRequest = EncodedBatch | 'flush';
/** `written` follows a flush that was asked for. `fault` is why a flush failed; its rows wait for the next. */
export type ThreadReply = { written?: StoreState; fault?: string };

/** Some of the jobs on a second thread, which writes their tables. This thread reads those as of the last `flush`. */
export class JobThread {
  /** The events sent that it has yet to apply. */
  lag = 0;
  readonly #worker: Worker;
  readonly #waiting: ((reply: ThreadReply) => void)[] = [];
  #fault: string | undefined;
  #crash: string | undefined;

  constructor(
    private readonly rows: RowCache,
    setup: Omit<ThreadSetup, 'folder' | 'state'>,
  ) {
    this.#worker = new Worker(packagePath('dist/services/embedded/bulk-load/job-thread-main.js'), {
      workerData: { ...setup, folder: rows.store.folder, state: rows.store.share('all') } satisfies ThreadSetup,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    });
    this.#worker.on('message', (reply: ThreadReply) => this.#waiting.shift()!(reply));
    this.#worker.on('error', ({ message }) => {
      this.#crash = `the jobs' second thread failed, so Freshet must be started again: ${message}`;
      for (const answer of this.#waiting.splice(0)) answer({ fault: this.#crash });
    });
  }

  send(batch: EncodedBatch): void {
    const events = batch.numbers.length / WIDTH;
    this.lag += events;
    this.#ask(batch, () => (this.lag -= events));
  }

  /** Resolves when it is no more than so many events behind. */
  async caughtUpTo(lag: number): Promise<void> {
    while (this.lag > lag) await once(this.#worker, 'message');
    if (this.#fault) await this.flush();
  }

  /** Resolves when this thread can read the rows of all that was sent. */
  flush(): Promise<void> {
    return new Promise((resolve, reject) =>
      this.#ask('flush', ({ written, fault }) => {
        if (!written) return reject(new Error(fault));
        this.rows.store.adopt(written);
        this.rows.forget(({ name }) => name in written);
        resolve();
      }),
    );
  }

  async close(): Promise<void> {
    await this.#worker.terminate();
  }

  #ask(request: ThreadRequest, onReply: (reply: ThreadReply) => void): void {
    this.#waiting.push((reply) => {
      this.#fault = reply.fault;
      onReply(reply);
    });
    if (this.#crash) this.#waiting.pop()!({ fault: this.#crash });
    else this.#worker.postMessage(request);
  }
}
