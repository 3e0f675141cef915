import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { RootDatabase } from 'lmdb';
import { UnavailableError } from '../../schema/errors.js';
import { storeSeconds } from '../platform/metrics.js';
import { packagePath } from '../platform/package-files.js';
import { Queue } from '../platform/turns.js';
import { buffersOf, type ChangeSet } from './change-set.js';
import type { WriteOrder, WriteOutcome } from './writer-thread.js';

/** Commits change sets to the tables file on another thread, in order. One that fails is tried again before the next. */
export class Writer {
  /** Why the oldest change set is not on disk. */
  fault: UnavailableError | undefined;
  readonly #waiting: WriteOrder[] = [];
  readonly #queue = new Queue();
  #thread: Worker | undefined;

  constructor(
    private readonly folder: string,
    private readonly file: RootDatabase,
  ) {}

  write(changes: ChangeSet, inSteps = false): Promise<void> {
    this.#waiting.push({ changes: changes.pack(), inSteps });
    return this.drain();
  }

  /** Resolves when all that was handed over is on disk, and visible to this thread. */
  drain(): Promise<void> {
    return this.#queue.run(async () => {
      while (this.#waiting.length) await this.#writeOldest();
    });
  }

  async close(): Promise<void> {
    await this.#queue.run(() => undefined);
    this.#thread?.postMessage('close');
    if (this.#thread) await once(this.#thread, 'exit');
  }

  async #writeOldest(): Promise<void> {
    const order = this.#waiting[0]!;
    const stopTimer = storeSeconds.startTimer({ store: 'embedded', call: 'checkpoint' });
    this.#thread ??= new Worker(packagePath('dist/services/embedded/writer-thread.js'), {
      workerData: { folder: this.folder },
    });
    this.#thread.postMessage(order, buffersOf(order.changes));
    const [outcome] = (await once(this.#thread, 'message')) as [WriteOutcome];
    stopTimer();
    if (outcome.fault !== undefined) {
      order.changes = outcome.changes;
      throw (this.fault = new UnavailableError(`the store in ${this.folder}`, outcome.fault));
    }
    this.#waiting.shift();
    this.fault = undefined;
    this.file.resetReadTxn();
  }
}
