import { JOBS } from '../../../jobs/index.js';
import type { Job } from '../../../jobs/job.js';
import type { Batch } from '../../../jobs/runner/run-jobs.js';
import type { Config } from '../../../schema/config/index.js';
import type { JobRunner } from '../state/job-runner.js';
import { BatchCodec } from './batch-codec.js';
import { Dictionary } from './dictionary.js';
import { JobThread } from './job-thread.js';
import { MiniBatch, SLICE_EVENTS } from './mini-batch.js';

const KEYED_JOBS = JOBS.filter((job) => job.onEventsByKey);
/** Messages never cross between the threads. */
const OWN_JOBS = JOBS.filter((job) => job.onEventsByKey ?? job.onMessages);
/** The same jobs, less the work that waits for the end of the mini-batch. */
const PROMPT_JOBS = OWN_JOBS.map((job) => ({ ...job, onEventsByKey: undefined }));
const THREAD_JOBS = JOBS.filter((job) => !OWN_JOBS.includes(job)).map(({ name }) => name);

/** Shares of `cacheMegabytes`: for the second thread's cache, and for the mini-batch. Each includes a copy of the dictionaries. */
const [THREAD_SHARE, MINI_BATCH_SHARE] = [9 / 20, 2 / 5];

/**
 * How the jobs run during a large import. Work that goes by user or product is held back in a mini-batch and done
 * grouped, so that a row is read and written once for all its events. The jobs with no such work and no messages get a second thread.
 */
export class BulkLoad {
  readonly thread: JobThread;
  readonly #codec = new BatchCodec();
  readonly #mostBytes: number;
  #held = new MiniBatch(this.#codec);
  #draining: Generator<void> | undefined;

  constructor(
    private readonly runner: JobRunner,
    config: Config,
  ) {
    const bytes = config.cacheMegabytes * 2 ** 20;
    this.#mostBytes = bytes * MINI_BATCH_SHARE;
    this.thread = new JobThread(runner.rows, { config, jobNames: THREAD_JOBS, cacheBytes: bytes * THREAD_SHARE });
  }

  get isFull(): boolean {
    const [users, products] = this.#codec.bytes;
    return this.#held.bytes + users + products > this.#mostBytes;
  }

  lagOf(job: string): number {
    return THREAD_JOBS.includes(job)
      ? this.thread.lag
      : KEYED_JOBS.some(({ name }) => name === job)
        ? this.#held.size
        : 0;
  }

  /**
   * A posted batch is not held back: the keyed work gives the same rows in any order. Nothing is, during a drain.
   * Returns how to replay this thread's part, and what to decode for that.
   */
  passOn(batch: Batch, isPosted: boolean): [jobs: readonly Job[], decode: () => Batch] {
    const isErasing = batch.controls.some(({ kind }) => kind === 'erasure');
    // An erasure must find every earlier event applied.
    while (isErasing && this.drain());
    const encoded = this.#codec.encode(batch);
    this.thread.send(encoded);
    const isHeld = !isPosted && !isErasing && !this.#draining;
    if (isHeld) this.#held.add(encoded);
    const jobs = isHeld ? PROMPT_JOBS : OWN_JOBS;
    this.runner.run(jobs, batch);
    return [jobs, this.#codec.decoder(encoded)];
  }

  /** Does a slice of the work that was held back. False when there was none left. */
  drain(): boolean {
    if (this.#held.size === 0) return false;
    if (!(this.#draining ??= this.#slices()).next().done) return true;
    this.#draining = undefined;
    const codec = this.#codec;
    const [users, products] = codec.bytes;
    if (users > this.#mostBytes / 4) codec.users = new Dictionary();
    if (products > this.#mostBytes / 2) codec.products = new Dictionary();
    this.#held = new MiniBatch(codec);
    return false;
  }

  *#slices(): Generator<void> {
    for (const key of ['user', 'product'] as const) {
      const jobs = KEYED_JOBS.filter(({ partitionBy }) => partitionBy === key);
      for (const decode of this.#held.groupedBy(key)) {
        yield this.runner.runEncoded(() => this.runner.runByKey(jobs, decode(), OWN_JOBS), SLICE_EVENTS);
      }
    }
  }
}
