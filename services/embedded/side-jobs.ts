import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Config } from '../../schema/config/index.js';
import { packagePath } from '../platform/package-files.js';
import type { PackedChanges } from './change-set.js';
import type { Parcel } from './parcels.js';
import type { Side } from './table-databases.js';

/** Enough to keep the thread busy while the main one finishes a round. */
const MOST_IN_FLIGHT = 200;
const YOUNG_GENERATION_MB = 48;

export interface SideJobsSetup {
  config: Config;
  side: Side;
  names: string[];
}
export type SideRequest = Parcel | 'collect' | 'reclaim' | 'close';
export type SideReply = { needsCheckpoint: boolean; changes?: PackedChanges };

/**
 * Some of the jobs on a second thread, with a cache of their own. Their changes join each checkpoint's transaction.
 * The main thread cannot see their rows meanwhile, so this is only for a process that serves nothing.
 */
export class SideJobs {
  needsCheckpoint = false;
  readonly #thread: Worker;
  #inFlight = 0;
  #changes: PackedChanges | undefined;

  constructor(setup: SideJobsSetup) {
    this.#thread = new Worker(packagePath('dist/services/embedded/side-jobs-thread.js'), {
      workerData: setup,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    });
    this.#thread.on('message', ({ needsCheckpoint, changes }: SideReply) => {
      this.#inFlight--;
      this.needsCheckpoint = needsCheckpoint;
      this.#changes = changes;
    });
  }

  send(parcel: Parcel): void {
    this.#ask(parcel);
  }

  /** Resolves when the thread is near enough to be sent more. */
  async room(most = MOST_IN_FLIGHT): Promise<void> {
    while (this.#inFlight > most) await once(this.#thread, 'message');
  }

  /** As `RowCache.collect`, for all that was sent. */
  async collect(): Promise<PackedChanges> {
    this.#ask('collect');
    await this.room(0);
    const changes = this.#changes!;
    this.#changes = undefined;
    return changes;
  }

  /** As `RowCache.reclaim`. */
  reclaim(): void {
    this.#ask('reclaim');
  }

  async close(): Promise<void> {
    this.#ask('close');
    await once(this.#thread, 'exit');
  }

  #ask(request: SideRequest): void {
    this.#inFlight++;
    this.#thread.postMessage(request);
  }
}
