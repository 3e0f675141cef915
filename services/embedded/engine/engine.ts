import { rmSync } from 'node:fs';
import type { RootDatabase } from 'lmdb';
import type { Enricher } from '../../../jobs/log-import/job.js';
import { totals } from '../../../jobs/log-import/tables.js';
import type { Config } from '../../../schema/config/index.js';
import { messageOf, UnavailableError } from '../../../schema/errors.js';
import type { Submission } from '../../../schema/submission.js';
import { logger } from '../../platform/logger.js';
import { storeSeconds } from '../../platform/metrics.js';
import { Queue } from '../../platform/turns.js';
import { holdToStoredSettings, tableSettings } from '../../ports/table-settings.js';
import { LogStore } from '../event-log/log-store.js';
import { commitCheckpoint, openCheckpoint, stateFolder, type Position } from '../folder/checkpoint.js';
import type { StoreFiles } from '../folder/files.js';
import type { RowCache } from '../state/row-cache.js';
import { WriteAheadLog, type WalEntry } from '../wal/write-ahead-log.js';
import { Topology } from './topology.js';

/** These bound what a restart has to apply again. An import is simply run again, so it puts the checkpoint off. */
const CHECKPOINT_DELAY_MS = 5000;
const MOST_REPLAYED_EVENTS = 50_000;

/**
 * Applies batches to the jobs' state and the event log, and makes both durable together. The commit order:
 *  1. a posted submission is synced to the write-ahead log, applied, and then acknowledged;
 *  2. a checkpoint syncs the segments, and then replaces the file that gives their sizes and the log's position;
 *  3. the write-ahead log is trimmed to that position.
 */
export class Engine {
  readonly wal: WriteAheadLog;
  readonly log: LogStore;
  /** Whatever changes the rows runs here, in short tasks. Readers never wait for it. */
  readonly turns = new Queue();
  /** Imported batches and checkpoints, which take many turns each. A posted event waits for one turn at most. */
  readonly loads = new Queue();
  topology: Topology;
  position: Position;
  /** Why the latest changes could not be written. */
  fault: UnavailableError | undefined;
  #isChanged = false;
  #posted = 0;
  #loadedAt = -Infinity;
  #committing: Promise<void> = Promise.resolve();
  #timer: NodeJS.Timeout | undefined;
  #isClosed = false;

  constructor(
    private readonly files: StoreFiles,
    walFile: RootDatabase,
    private readonly config: Config,
  ) {
    const { position, log, state } = openCheckpoint(files.folder, false);
    rmSync(stateFolder(files.folder, position.generation + 1), { recursive: true, force: true });
    this.position = position;
    this.log = new LogStore(log);
    this.topology = new Topology(state, files.neighbours, config);
    this.wal = new WriteAheadLog(walFile, position.applied);
    if (this.rows.get(totals, 0).events) holdToStoredSettings(config, position.settings ?? {});
    for (const [number, entry] of this.wal.after(position.applied)) this.#applyEntry(number, entry);
  }

  get rows(): RowCache {
    return this.topology.rows;
  }

  /** Resolves to each submission's number of duplicates, once the entry is durable and every job has applied it. */
  async post(entry: WalEntry, onDurable: () => void): Promise<number[]> {
    // While writes fail the cache cannot be emptied, so nothing more is taken.
    if (this.fault) await this.checkpoint();
    if (this.topology.needsRoom) await this.#writing(this.turns.run(() => this.topology.makeRoom()));
    const number = await this.wal.append(entry);
    onDurable();
    const inTurn = () => [this.#applyEntry(number, entry), this.topology.bulk?.thread.flush()] as const;
    const [duplicates, flushed] = await this.#writing(this.turns.run(inTurn));
    await this.#writing(flushed);
    this.rows.trim();
    return duplicates;
  }

  /** In `loads`. Applies a submission that is not in the write-ahead log, and times that. */
  async load(
    submission: Submission,
    enricher: Enricher,
    mostLag: number,
  ): Promise<{ duplicates: number; tookMs: number }> {
    if (this.topology.bulk?.isFull || this.fault) await this.#startCheckpoint(false);
    await this.#writing(this.topology.bulk?.thread.caughtUpTo(mostLag));
    const inTurn = async () => {
      await this.topology.makeRoomToLoad();
      this.log.flush();
      const started = performance.now();
      const [duplicates] = this.#apply([submission], enricher, false);
      this.#loadedAt = performance.now();
      return { duplicates: duplicates!, tookMs: performance.now() - started };
    };
    return this.#writing(this.turns.run(inTurn));
  }

  /** Resolves when all that was applied is on disk. */
  async checkpoint({ endsBulkLoad = false } = {}): Promise<void> {
    await this.loads.run(() => this.#startCheckpoint(endsBulkLoad));
    await this.#committing;
  }

  /** In `loads` and in a turn. Goes on with a rebuilt generation of the state, which the next checkpoint commits. */
  switchTo(rebuilt: Topology): Promise<void> {
    const retired = this.topology;
    this.topology = rebuilt;
    this.position = { ...this.position, generation: this.position.generation + 1 };
    this.#isChanged = true;
    return retired.close();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    // If this fails, what was acknowledged is still in the write-ahead log.
    await this.#tryCheckpoint(false);
    await this.topology.close();
    this.log.segments.close();
  }

  #applyEntry(number: number, entry: WalEntry): number[] {
    const [products, users] = [new Map(entry.products), new Map(entry.users)];
    const enricher: Enricher = {
      product: (id) => products.get(id),
      user: (id) => users.get(id),
      currency: entry.currency,
    };
    const duplicates = this.#apply(entry.submissions, enricher, true);
    this.position.applied = number;
    const wasWithin = this.#posted <= MOST_REPLAYED_EVENTS;
    for (const { events } of entry.submissions) this.#posted += events.length;
    if (wasWithin && this.#posted > MOST_REPLAYED_EVENTS) void this.#tryCheckpoint(false);
    return duplicates;
  }

  #apply(submissions: Submission[], enricher: Enricher, isPosted: boolean): number[] {
    const results = this.topology.apply(submissions, enricher, isPosted);
    for (const imported of results.flat()) this.log.append(imported);
    this.#isChanged = true;
    this.#checkpointSoon();
    return results.map((parts) => parts.reduce((sum, { duplicates }) => sum + duplicates, 0));
  }

  /** In `loads`. Resolves once the files are written; syncing them goes on as `#committing`. */
  async #startCheckpoint(endsBulkLoad: boolean): Promise<void> {
    await this.#committing.catch(() => undefined);
    if (!this.#isChanged && !this.log.isChanged && !this.fault && !this.topology.bulk) return;
    await this.#writing(this.topology.catchUp(this.turns));
    const inTurn = async () => {
      await this.topology.flush({ endsBulkLoad });
      this.log.flush({ withOpenBlock: true });
      this.log.isChanged = this.#isChanged = false;
      this.#posted = 0;
      this.#committing = this.#writing(this.#commit({ ...this.position, settings: tableSettings(this.config) }));
      this.#committing.catch(() => this.#checkpointSoon());
    };
    await this.#writing(this.turns.run(inTurn));
  }

  async #commit(position: Position): Promise<void> {
    const stopTimer = storeSeconds.startTimer({ store: 'embedded', call: 'checkpoint' });
    await commitCheckpoint(this.files.folder, { position, log: this.log.segments, state: this.rows.store });
    stopTimer();
    await this.wal.trim(position.applied);
    this.fault = undefined;
  }

  async #writing<Result>(work: Promise<Result> | Result): Promise<Result> {
    try {
      return await work;
    } catch (error) {
      throw (this.fault = new UnavailableError(`the store in ${this.files.folder}`, messageOf(error)));
    }
  }

  #checkpointSoon(): void {
    if (this.#isClosed) return;
    // This waits its turn in `loads`, so that a long step of an import is not taken for a pause in it.
    const whenDue = () =>
      this.loads.run(() => {
        this.#timer = undefined;
        if (performance.now() - this.#loadedAt < CHECKPOINT_DELAY_MS) this.#checkpointSoon();
        else if (!this.#isClosed) void this.#tryCheckpoint(true);
      });
    this.#timer ??= setTimeout(whenDue, CHECKPOINT_DELAY_MS).unref();
  }

  #tryCheckpoint(endsBulkLoad: boolean): Promise<void> {
    return this.checkpoint({ endsBulkLoad }).catch((error: unknown) => {
      logger.error(`a checkpoint failed: ${messageOf(error)}`);
      this.#checkpointSoon();
    });
  }
}
