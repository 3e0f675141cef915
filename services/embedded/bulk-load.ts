import { setFlagsFromString } from 'node:v8';
import { JOBS } from '../../jobs/index.js';
import type { Config } from '../../schema/config/index.js';
import { guarded, passOn } from './apply.js';
import type { ChangeSet } from './change-set.js';
import { cacheOver, type StoreFiles } from './files.js';
import { Parcels, type Batch } from './parcels.js';
import { Round } from './round.js';
import type { RowCache } from './row-cache.js';
import { SideJobs } from './side-jobs.js';
import type { Side } from './table-databases.js';

const KEYED_JOBS = JOBS.filter((job) => job.onEventsByKey);
/** The same jobs, less the work that waits for the end of the round. */
const PROMPT_JOBS = KEYED_JOBS.map((job) => ({ ...job, onEventsByKey: undefined }));

/**
 * How the jobs run in a process that serves nothing, where a row need not be right until the next checkpoint. Work that
 * goes by user or product is held back for a round, and done grouped. The jobs that have none get a second thread.
 */
export class BulkLoad {
  readonly rows: RowCache;
  readonly #aside: SideJobs;
  readonly #parcels = new Parcels();
  readonly #round = new Round(this.#parcels);

  constructor(
    files: StoreFiles,
    private readonly side: Side,
    private readonly config: Config,
  ) {
    // Two threads hold large heaps now, and no request waits for a collection.
    setFlagsFromString('--heap-growing-percent=25');
    this.rows = cacheOver(files, side, config, 'grouped');
    const names = JOBS.filter((job) => !KEYED_JOBS.includes(job)).map(({ name }) => name);
    this.#aside = new SideJobs({ config, side, names });
  }

  get needsCheckpoint(): boolean {
    return this.#aside.needsCheckpoint || this.#parcels.users.isFull || this.#parcels.products.isFull;
  }

  /** Resolves when it can take another batch. */
  room(): Promise<void> {
    return this.#aside.room();
  }

  passOn(batch: Batch): void {
    const parcel = this.#parcels.pack(batch);
    this.#round.add(parcel);
    this.#aside.send(parcel);
    // A notice, such as an erasure, must find every earlier event applied.
    if (batch.notices.length) this.finishRound();
    passOn(PROMPT_JOBS, batch, this.rows, this.config);
  }

  /** Does the work that was held back. */
  finishRound(): void {
    for (const key of ['user', 'product'] as const) {
      const jobs = KEYED_JOBS.filter(({ partitionBy }) => partitionBy === key);
      for (const events of this.#round.groupedBy(key)) {
        for (const job of jobs) guarded(job, () => job.onEventsByKey?.(events, this.rows, this.config));
        this.rows.trimAtOnce();
      }
    }
    this.#round.clear();
    this.#parcels.users.limit();
    this.#parcels.products.limit();
  }

  /** As `RowCache.reclaim`, for both threads. It must come between any two collections. */
  reclaim(): void {
    this.rows.reclaim();
    this.#aside.reclaim();
  }

  /** As `RowCache.collect`, for both threads. The round must be finished. */
  async collect(changes: ChangeSet): Promise<void> {
    const [sideChanges] = await Promise.all([this.#aside.collect(), this.rows.collect(changes, this.side)]);
    changes.include(sideChanges);
  }

  close(): Promise<void> {
    return this.#aside.close();
  }
}
