import type { BriefEvent, Job } from '../../../jobs/job.js';
import type { Enricher, Imported } from '../../../jobs/log-import/job.js';
import type { Message } from '../../../jobs/messages.js';
import { deliver, runBatch, runJob, type Batch, type Item } from '../../../jobs/runner/run-jobs.js';
import { importStep, jobStep, type Step } from '../../../jobs/runner/steps.js';
import type { Config } from '../../../schema/config/index.js';
import { messageOf } from '../../../schema/errors.js';
import type { Submission } from '../../../schema/submission.js';
import { logger } from '../../platform/logger.js';
import { reportFailedBatch } from '../../platform/metrics.js';
import { atOnce } from '../../platform/turns.js';
import type { RowCache } from './row-cache.js';

/** About what an event takes while it is kept for a replay: as objects, and encoded. */
const [EVENT_BYTES, ENCODED_BYTES] = [300, 120];
const MESSAGE_BYTES = 400;

/**
 * Runs jobs over a row cache, each batch all or nothing. When a job throws, the cache goes back to its last flush and the
 * work since then is replayed. The batch is then bisected, and the record at fault is set aside. None of this costs
 * anything until a job throws. A method that throws all the same has left the cache unfit for use.
 */
export class JobRunner {
  #replays: (() => unknown)[] = [];
  /** What the events that are kept for a replay take. */
  keptBytes = 0;
  #rollbacks = 0;

  constructor(
    readonly rows: RowCache,
    private readonly config: Config,
  ) {}

  /** An event on which log-import throws is rejected. */
  importLog(submission: Submission, enricher: Enricher): Imported[] {
    this.keptBytes += EVENT_BYTES * (submission.events.length + (submission.controls?.length ?? 0));
    return this.#apply(importStep([submission], this.config, enricher)).flat();
  }

  run(jobs: readonly Job[], batch: Batch): void {
    this.keptBytes += EVENT_BYTES * (batch.events.length + batch.controls.length);
    this.keptBytes += MESSAGE_BYTES * batch.messages.length;
    runBatch(batch, jobs, this.#runOn);
  }

  /** The messages that `jobs` send go to `receivers`. */
  runByKey(jobs: readonly Job[], events: BriefEvent[], receivers: readonly Job[]): void {
    this.keptBytes += EVENT_BYTES * events.length;
    for (const job of jobs) {
      const step = jobStep(job.name, events, (some, rows) => {
        const sent: Message[] = [];
        job.onEventsByKey?.(some, rows, this.config, (message) => void sent.push(message));
        return sent;
      });
      deliver(this.#apply(step).flat(), receivers, this.#runOn);
    }
  }

  /** Returns a function that swaps the events kept from now on for a way to do the same work from their encoded form. */
  mark(): (again: () => void, events: number, messages?: number) => void {
    const [count, bytes, rollbacks] = [this.#replays.length, this.keptBytes, this.#rollbacks];
    return (again, events, messages = 0) => {
      if (rollbacks !== this.#rollbacks) return;
      this.#replays.splice(count, Infinity, again);
      this.keptBytes = bytes + ENCODED_BYTES * events + MESSAGE_BYTES * messages;
    };
  }

  /** Does work that decodes its own events, and so keeps none of their objects. */
  runEncoded(work: () => void, events: number): void {
    const keep = this.mark();
    work();
    keep(work, events);
  }

  get needsFlush(): boolean {
    return this.rows.dirtyBytes + this.keptBytes > this.rows.mostBytes / 2;
  }

  /** No job may run meanwhile. If it fails, as on a full disk, nothing is lost and it can be tried again. */
  *flush(): Generator<void> {
    yield* this.rows.flush();
    this.#replays = [];
    this.keptBytes = 0;
    yield* this.rows.store.compact();
  }

  readonly #runOn = (job: Job, items: Item[]): Message[] => {
    const sent = this.#apply(jobStep(job.name, items, (some, rows) => runJob(job, some, rows, this.config))).flat();
    this.keptBytes += MESSAGE_BYTES * sent.length;
    return sent;
  };

  #apply<Result>(step: Step<Result>, isWhole = true): Result[] {
    try {
      const result = step.run(this.rows);
      this.#replays.push(() => step.run(this.rows));
      return [result];
    } catch (error) {
      if (!step.instead) throw error;
      this.#rollBack();
      if (isWhole) reportFailedBatch(step.job, error);
      return step.instead(error).flatMap((part) => this.#apply(part, false));
    }
  }

  #rollBack(): void {
    this.#rollbacks++;
    this.rows.discard();
    const replays = this.#replays.splice(0);
    for (const replay of replays) replay();
    this.#replays = replays;
    try {
      atOnce(this.flush());
    } catch (error) {
      logger.debug(`the next rollback will replay the same work: ${messageOf(error)}`);
    }
  }
}
