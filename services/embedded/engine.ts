import type { Facts } from '../../jobs/log-import/job.js';
import { totals } from '../../jobs/log-import/tables.js';
import type { Config } from '../../schema/config/index.js';
import { messageOf } from '../../schema/errors.js';
import type { Submission } from '../../schema/submission.js';
import { logger } from '../platform/logger.js';
import { Queue } from '../platform/turns.js';
import { holdToStoredSettings, tableSettings, type TableSettings } from '../ports/table-settings.js';
import { applyAll } from './apply.js';
import { BulkLoad } from './bulk-load.js';
import { ChangeSet } from './change-set.js';
import { finishPending } from './checkpoint.js';
import { cacheOver, type StoreFiles } from './files.js';
import { Inbox, type InboxEntry } from './inbox.js';
import { LogAppender } from './log-appender.js';
import type { RowCache } from './row-cache.js';
import { POSITION_KEY, readPosition, type Side } from './table-databases.js';
import { Writer } from './writer.js';

/** With the two limits below, this bounds what a restart has to apply again. */
const CHECKPOINT_DELAY_MS = 5000;
const MOST_REPLAYED_EVENTS = 50_000;
/** An import is simply run again after a crash, so its checkpoints only bound memory. */
const MOST_LOADED_EVENTS = 400_000;
/** Each checkpoint rewrites most pages of the file, so a bulk load takes few. An event waits in about 100 bytes. */
const MOST_BULK_EVENTS = 2_500_000;

/**
 * Runs the jobs over the row cache, and stores what they did at checkpoints. The commit order:
 *  1. a posted submission is synced to the inbox, applied to the cache, and then acknowledged;
 *  2. a checkpoint writes the changed rows, the new log blocks and the inbox position in one transaction;
 *  3. the inbox is trimmed to that position.
 */
export class Engine {
  readonly inbox: Inbox;
  readonly writer: Writer;
  /** Whatever changes the rows or the log runs here, one task at a time. Readers never wait for it. */
  readonly turns = new Queue();
  rows: RowCache;
  side: Side;
  readonly #log: LogAppender;
  #changes = new ChangeSet();
  #applied: number;
  #unsaved = { batches: 0, posted: 0, loaded: 0 };
  #timer: NodeJS.Timeout | undefined;
  #bulk: BulkLoad | undefined;
  #copies = 0;
  #isClosed = false;

  constructor(
    private readonly files: StoreFiles,
    private readonly config: Config,
  ) {
    finishPending(files);
    const position = readPosition(files.databases);
    this.side = position?.side ?? 'rows-a';
    this.#applied = position?.applied ?? 0;
    this.rows = cacheOver(files, this.side, config);
    this.inbox = new Inbox(files.inbox, this.#applied);
    this.writer = new Writer(files.folder, files.tables);
    this.#log = new LogAppender(files.databases);
    if (position && this.rows.get(totals, 0).events) holdToStoredSettings(config, position.settings);
    for (const [number, entry] of this.inbox.after(this.#applied)) this.applyEntry(number, entry);
  }

  /** In a turn. Returns each submission's number of duplicates. */
  applyEntry(number: number, entry: InboxEntry): number[] {
    const products = new Map(entry.products);
    const users = new Map(entry.users);
    this.#applied = number;
    for (const { events } of entry.submissions) this.#unsaved.posted += events.length;
    return this.#apply(entry.submissions, { product: (id) => products.get(id), user: (id) => users.get(id) });
  }

  /** In a turn. Applies a submission that is not in the inbox. */
  applyLoaded(submission: Submission, facts: Facts): number {
    this.#unsaved.loaded += submission.events.length + (submission.rejections?.length ?? 0);
    if (this.#unsaved.posted === 0) this.#timer?.refresh();
    return this.#apply([submission], facts)[0]!;
  }

  get needsRoom(): boolean {
    return this.rows.needsTrim || this.#isCheckpointDue;
  }

  /** In a turn. Keeps memory, and what a restart has to apply again, within their bounds. */
  async makeRoom(): Promise<void> {
    await this.rows.trim();
    if (this.#isCheckpointDue) await this.startCheckpoint();
  }

  get #isCheckpointDue(): boolean {
    const { posted, loaded } = this.#unsaved;
    return (
      posted > MOST_REPLAYED_EVENTS ||
      loaded > (this.#bulk ? MOST_BULK_EVENTS : MOST_LOADED_EVENTS) ||
      this.rows.needsCheckpoint ||
      (this.#bulk?.needsCheckpoint ?? false)
    );
  }

  /** In a turn. Resolves when the bulk load can take more. Nothing may be served until it has ended. */
  async loadInBulk(): Promise<void> {
    if (!this.#bulk) {
      await this.checkpoint();
      clearTimeout(this.#timer);
      this.#timer = undefined;
      this.#bulk = new BulkLoad(this.files, this.side, this.config);
      this.rows = this.#bulk.rows;
    }
    await this.#bulk.room();
  }

  /** In a turn. */
  async endBulkLoad(): Promise<void> {
    if (!this.#bulk) return;
    await this.startCheckpoint();
    // The second thread gives its memory back while the writer takes some.
    const bulk = this.#bulk;
    this.#bulk = undefined;
    try {
      await bulk.close();
      await this.writer.drain();
    } finally {
      this.rows = cacheOver(this.files, this.side, this.config);
    }
  }

  /** In a turn. Hands the changes to the writer, and does not wait for them to be written. */
  async startCheckpoint(): Promise<void> {
    await this.writer.drain();
    this.#bulk?.reclaim();
    this.#bulk?.finishRound();
    if (this.#unsaved.batches === 0) return;
    const changes = this.#changes;
    const applied = this.#applied;
    this.#log.collect(changes);
    await (this.#bulk?.collect(changes) ?? this.rows.collect(changes, this.side));
    this.putPosition(changes, this.side, tableSettings(this.config));
    this.#changes = new ChangeSet();
    this.#unsaved = { batches: 0, posted: 0, loaded: 0 };
    this.writer
      .write(changes, this.#bulk !== undefined && this.#copies === 0)
      .then(() => {
        this.#bulk?.reclaim();
        return this.inbox.trim(applied);
      })
      .catch((error) => this.#noteFailure(error));
  }

  /** In a turn. Resolves when all that was applied is in the tables file. */
  async checkpoint(): Promise<void> {
    await this.startCheckpoint();
    await this.writer.drain();
  }

  /** While `copy` runs, the tables file never holds a part of a checkpoint. */
  async whileWhole(copy: () => Promise<void>): Promise<void> {
    this.#copies++;
    await this.writer
      .drain()
      .then(copy)
      .finally(() => this.#copies--);
  }

  /** In a turn. Stores the open log block as it is, and returns the number of the next. */
  async sealLog(): Promise<number> {
    this.#log.seal(this.#changes);
    this.#unsaved.batches++;
    await this.checkpoint();
    return this.#log.openBlock;
  }

  get openBlock(): number {
    return this.#log.openBlock;
  }

  putPosition(changes: ChangeSet, side: Side, settings: TableSettings): void {
    changes.put('meta', POSITION_KEY, JSON.stringify({ side, applied: this.#applied, settings }));
  }

  #checkpointSoon(): void {
    if (this.#isClosed || this.#bulk) return;
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      this.turns.run(() => this.startCheckpoint()).catch((error) => this.#noteFailure(error));
    }, CHECKPOINT_DELAY_MS).unref();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    try {
      await this.turns.run(() => this.checkpoint());
      await this.inbox.trim(this.#applied);
    } catch (error) {
      // What was acknowledged is still in the inbox.
      this.#noteFailure(error);
    }
    await this.#bulk?.close();
    await this.writer.close();
  }

  #apply(submissions: Submission[], facts: Facts): number[] {
    const results = applyAll(submissions, this.rows, this.config, facts, this.#bulk?.passOn.bind(this.#bulk));
    for (const imported of results) this.#log.append(imported, this.#changes);
    this.#unsaved.batches++;
    this.#checkpointSoon();
    return results.map(({ duplicates }) => duplicates);
  }

  #noteFailure(error: unknown): void {
    logger.error(`a checkpoint failed: ${messageOf(error)}`);
    this.#checkpointSoon();
  }
}
