import { setImmediate as nextTurn } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { JOB_NAMES, JOBS } from '../../../jobs/index.js';
import { NO_ENRICHMENT, type Enricher, type Imported } from '../../../jobs/log-import/job.js';
import type { Job } from '../../../jobs/job.js';
import type { Batch } from '../../../jobs/runner/run-jobs.js';
import type { Config } from '../../../schema/config/index.js';
import { messageOf } from '../../../schema/errors.js';
import type { Submission } from '../../../schema/submission.js';
import { jobEvents } from '../../platform/metrics.js';
import { inTurns, type Queue } from '../../platform/turns.js';
import type { Bytes } from '../../storage/lmdb/database.js';
import type { SegmentStore } from '../../storage/segments/segment-store.js';
import { BulkLoad } from '../bulk-load/bulk-load.js';
import { JobRunner } from '../state/job-runner.js';
import { RowCache } from '../state/row-cache.js';

/**
 * The share of `cacheMegabytes` for unchanged rows. Changed ones take up to half as much, and the rest is the collector's
 * slack. A bulk load needs few rows on this thread.
 */
const [USUAL_SHARE, BULK_SHARE] = [1 / 3, 1 / 10];
/** A smaller import is over before a second thread has warmed up. */
const BULK_AFTER_EVENTS = 4000;

const cacheBytes = ({ cacheMegabytes }: Config, share = USUAL_SHARE): number => cacheMegabytes * 2 ** 20 * share;

/** Every job, over one generation of their state. Its user calls one method at a time, but may read `rows` at any. */
export class Topology {
  readonly rows: RowCache;
  bulk: BulkLoad | undefined;
  readonly #runner: JobRunner;
  #loaded = 0;
  #failure: Error | undefined;

  constructor(
    store: SegmentStore,
    neighbours: Bytes,
    private readonly config: Config,
  ) {
    this.rows = new RowCache(store, cacheBytes(config), neighbours);
    this.#runner = new JobRunner(this.rows, config);
  }

  /** Runs the jobs over submissions that came together. Returns what log-import made of each, perhaps in several parts. */
  apply(submissions: Submission[], enricher: Enricher, isPosted: boolean): Imported[][] {
    return this.#whole(() => {
      const keep = this.#runner.mark();
      const results = submissions.map((submission) => this.#runner.importLog(submission, enricher));
      const parts = results.flat();
      let from = 0;
      for (const [i, { controls }] of parts.entries()) {
        if (controls.length === 0 && i < parts.length - 1) continue;
        const some = parts.slice(from, (from = i + 1));
        const events = some.length === 1 ? some[0]!.events : some.flatMap((part) => part.events);
        const batch = { events, messages: some.flatMap((part) => part.messages), controls };
        const passed = this.bulk?.passOn(batch, isPosted);
        if (!passed) this.#runner.run(JOBS, batch);
        else if (parts.length === 1 && !controls.length) {
          keep(this.#replayOf(parts[0]!, ...passed), events.length, batch.messages.length);
        }
        for (const job of JOB_NAMES) jobEvents.inc({ job }, events.length);
        if (!isPosted) this.#loaded += events.length;
      }
      return results;
    });
  }

  get needsRoom(): boolean {
    return this.#runner.needsFlush;
  }

  /** Keeps the cache within its bounds. */
  async makeRoom(): Promise<void> {
    if (this.bulk) await this.#whole(() => inTurns(this.rows.spill()));
    if (this.needsRoom) await this.#flushRows();
    this.rows.trim();
  }

  /** The same before an import's next batch, and starts a bulk load once the import has turned out to be large. */
  async makeRoomToLoad(): Promise<void> {
    if (!this.bulk && this.#loaded > BULK_AFTER_EVENTS) {
      await this.#flushRows();
      this.#useBulk(new BulkLoad(this.#runner, this.config));
    }
    await this.makeRoom();
  }

  /** Does the long part of a flush in short turns, between which other batches may be applied. */
  async catchUp(turns: Queue): Promise<void> {
    const drain = () => this.makeRoom().then(() => this.#whole(() => this.bulk?.drain()));
    while (await turns.run(drain)) await nextTurn();
    await turns.run(() => this.#flushRows());
    const writes = this.rows.cells.write();
    while (!(await turns.run(() => writes.next().done))) await nextTurn();
  }

  /** Brings one row of cells up to date in the store. */
  *storeCells(table: string, key: string): Generator<void> {
    if (this.rows.cells.hasRecent) yield* this.#whole(() => this.#runner.flush());
    this.rows.cells.writeRows(table, [key]);
  }

  /** Resolves when the store holds all that was applied. */
  async flush({ endsBulkLoad }: { endsBulkLoad: boolean }): Promise<void> {
    while (this.#whole(() => this.bulk?.drain())) await this.makeRoom();
    await this.#flushRows();
    await inTurns(this.rows.cells.write());
    await this.bulk?.thread.flush();
    if (endsBulkLoad) await this.#endBulkLoad();
  }

  async close(): Promise<void> {
    await this.#endBulkLoad();
    this.rows.store.close();
  }

  /** Duplicates change no row, so the events that log-import accepted, and its rejections, stand for its whole input. */
  #replayOf({ rejections, messages }: Imported, jobs: readonly Job[], decode: () => Batch): () => void {
    return () => {
      const batch = decode();
      const arrivedAt = batch.events[0]?.arrivedAt ?? 0;
      this.#runner.importLog({ events: batch.events, rejections, arrivedAt }, NO_ENRICHMENT);
      this.#runner.run(jobs, { ...batch, messages });
    };
  }

  async #endBulkLoad(): Promise<void> {
    const { bulk } = this;
    this.#loaded = 0;
    if (bulk) this.#useBulk(undefined);
    await bulk?.thread.close();
  }

  #useBulk(bulk: BulkLoad | undefined): void {
    this.bulk = bulk;
    this.rows.mostBytes = cacheBytes(this.config, bulk && BULK_SHARE);
    // Two threads hold large heaps during a bulk load.
    setFlagsFromString(`--heap-growing-percent=${bulk ? 25 : 100}`);
  }

  #flushRows(): Promise<void> {
    return this.#whole(() => inTurns(this.#runner.flush()));
  }

  /** Half a batch must never be stored, so after one nothing is. A restart goes on from the last checkpoint. */
  #whole<Result>(work: () => Result): Result {
    if (this.#failure) throw this.#failure;
    try {
      return work();
    } catch (error) {
      throw (this.#failure = new Error(
        `a batch was left half done, so Freshet must be started again: ${messageOf(error)}`,
      ));
    }
  }
}
