import { LOG_IMPORT } from '../../../jobs/index.js';
import { importLog, type Enricher, type Imported } from '../../../jobs/log-import/job.js';
import { setAside, setAsideInImport } from '../../../jobs/runner/dead-letters.js';
import type { BriefEvent, Job } from '../../../jobs/job.js';
import { runJob } from '../../../jobs/runner/run-jobs.js';
import type { Config } from '../../../schema/config/index.js';
import { messageOf } from '../../../schema/errors.js';
import { rejectionOf } from '../../../schema/event-forms.js';
import type { ControlRecord, Submission } from '../../../schema/submission.js';
import { logger } from '../../platform/logger.js';
import { jobErrors } from '../../platform/metrics.js';
import { atOnce } from '../../platform/turns.js';
import type { RowCache } from './row-cache.js';

/** About what an event takes while it is kept for a replay. */
const EVENT_BYTES = 300;

export type Batch = Pick<Imported, 'events' | 'controls'>;

/**
 * Runs jobs over a row cache, each batch all or nothing. When a job throws, the cache goes back to its last flush and the
 * work since then is replayed. The batch is then bisected, and the record at fault is set aside. None of this costs
 * anything until a job throws. A method that throws all the same has left the cache unfit for use.
 */
export class JobRunner {
  #replays: (() => unknown)[] = [];
  #keptEvents = 0;

  constructor(
    readonly rows: RowCache,
    private readonly config: Config,
  ) {}

  /** An event on which log-import throws is rejected. */
  importLog(submission: Submission, enricher: Enricher): Imported[] {
    const { events, controls = [], rejections, arrivedAt } = submission;
    const apply = (part: Partial<Submission>) =>
      importLog({ events: [], arrivedAt, ...part }, this.rows, this.config, enricher);
    this.#keptEvents += events.length + controls.length;
    const results = this.#bisect(LOG_IMPORT, [submission], () => apply(submission));
    if (results.length) return results;
    const reject = (event: unknown, error: unknown) =>
      rejectionOf(event, `log-import failed: ${messageOf(error)}`, LOG_IMPORT);
    return [
      this.#attempt(() => apply({ rejections })),
      ...this.#bisect(
        LOG_IMPORT,
        events,
        (some) => apply({ events: some }),
        (event, error) => apply({ rejections: [reject(event, error)] }),
      ),
      ...this.#bisect(
        LOG_IMPORT,
        controls,
        (some) => apply({ controls: some }),
        (control, error) => ({ ...apply({}), controls: setAsideInImport(this.rows, [control], error) }),
      ),
    ];
  }

  run(jobs: readonly Job[], { events, controls }: Batch): void {
    this.#keptEvents += events.length + controls.length;
    for (const job of jobs) {
      this.#runOn(job, events, (some) => runJob(job, { events: some, controls: [] }, this.rows, this.config));
      this.#runOn(job, controls, (some) => runJob(job, { events: [], controls: some }, this.rows, this.config));
    }
  }

  runByKey(jobs: readonly Job[], events: BriefEvent[]): void {
    this.#keptEvents += events.length;
    for (const job of jobs) this.#runOn(job, events, (some) => job.onEventsByKey?.(some, this.rows, this.config));
  }

  get needsFlush(): boolean {
    return this.rows.dirtyBytes + this.#keptEvents * EVENT_BYTES > this.rows.generationBytes;
  }

  /** No job may run meanwhile. If it fails, as on a full disk, nothing is lost and it can be tried again. */
  *flush(): Generator<void> {
    yield* this.rows.flush();
    this.#replays = [];
    this.#keptEvents = 0;
    yield* this.rows.store.compact();
  }

  #runOn<Item extends BriefEvent | ControlRecord>(job: Job, records: Item[], apply: (some: Item[]) => void): void {
    this.#bisect(job.name, records, apply, (record, error) => setAside(this.rows, job.name, record, error));
  }

  #bisect<Item, Result>(
    job: string,
    records: Item[],
    apply: (some: Item[]) => Result,
    skip?: (record: Item, error: unknown) => Result,
  ): Result[] {
    if (records.length === 0) return [];
    try {
      return [this.#attempt(() => apply(records))];
    } catch (error) {
      this.#rollBack();
      const half = records.length >> 1;
      if (half)
        return [records.slice(0, half), records.slice(half)].flatMap((some) => this.#bisect(job, some, apply, skip));
      if (!skip) return [];
      jobErrors.inc({ job });
      logger.error({ err: error, job }, 'a job failed on a record, which is set aside');
      return [this.#attempt(() => skip(records[0]!, error))];
    }
  }

  #attempt<Result>(work: () => Result): Result {
    const result = work();
    this.#replays.push(work);
    return result;
  }

  #rollBack(): void {
    this.rows.discard();
    for (const replay of this.#replays) replay();
    try {
      atOnce(this.flush());
    } catch (error) {
      logger.debug(`the next rollback will replay the same work: ${messageOf(error)}`);
    }
  }
}
