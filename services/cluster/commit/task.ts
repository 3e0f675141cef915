import { setTimeout as sleep } from 'node:timers/promises';
import { FreshetError, messageOf } from '../../../schema/errors.js';
import { logger } from '../../platform/logger.js';
import { jobErrors, jobEvents } from '../../platform/metrics.js';
import type { Hbase } from '../../storage/hbase/client.js';
import type { ConsumerRecord, PartitionReader, RecordBatch } from '../../storage/kafka/partition-reader.js';
import { PositionRow, type Position, type TaskId } from './position.js';
import { RowCache, type CacheBudget } from './row-cache.js';
import { removeCells, writeChanges } from './row-changes.js';

export const BATCH_BYTES = 8_000_000;
const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 2000;

export interface Outcome<State> {
  state: State;
  events: number;
  /** Writes beside the rows. Each must be harmless to repeat. */
  sinks?: (() => Promise<unknown>)[];
  /** Called once the rows can be read. */
  invalidate?(): Promise<unknown>;
}

/** What a task does with its records. Given the same records, state and rows, it must decide alike. */
export interface Stage<Item, State> {
  reader: Pick<PartitionReader<Item>, 'read'>;
  /**
   * How long to gather records after this batch, since each batch costs several round trips however small it is.
   * It must be 0 when the sender may be waiting for the batch before it sends more.
   */
  lingerMs?(records: ConsumerRecord<Item>[]): number;
  /** Picks the next batch; by default, all that has come. */
  nextBatch?(offset: number): Promise<RecordBatch<Item>>;
  /** Applies the records to the cache, and writes nothing. */
  run(records: ConsumerRecord<Item>[], position: Position<State>, cache: RowCache): Promise<Outcome<State>>;
}

/** One job in one partition: applies each record exactly once, however often a worker dies, stalls or is doubled. */
export class Task<Item, State> {
  /** The offset committed last. */
  offset: number | undefined;
  readonly #row: PositionRow<State>;
  readonly #stopping = new AbortController();
  #held: { position: Position<State>; cache: RowCache } | undefined;
  #applying: Promise<unknown> | undefined;
  #faults = 0;

  constructor(
    private readonly id: TaskId,
    private readonly stage: Stage<Item, State>,
    private readonly hbase: Hbase,
    private readonly budget: CacheBudget,
  ) {
    this.#row = new PositionRow(hbase, id);
    void this.#run();
  }

  /** Finishes the batch in hand, unless a store is down. */
  async stop(): Promise<void> {
    this.#stopping.abort();
    await Promise.allSettled([this.#applying]);
  }

  async #run(): Promise<void> {
    const { signal } = this.#stopping;
    while (!signal.aborted) {
      try {
        const { position, cache } = (this.#held ??= await this.#takeOver());
        this.offset = position.offset;
        const askedAt = Date.now();
        const batch = await this.#read(position);
        if (batch.next > position.offset && !signal.aborted)
          await (this.#applying = this.#apply(batch, position, cache));
        if (this.#faults) logger.info(this.id, 'the job goes on');
        this.#faults = 0;
        // Tasks wake on the same ticks of the clock, so that they share their calls and their records arrive together.
        const lingerMs = this.stage.lingerMs?.(batch.records) ?? 0;
        const restMs = lingerMs && askedAt - (askedAt % lingerMs) + lingerMs - Date.now();
        if (restMs > 0) await sleep(Math.min(restMs, lingerMs), undefined, { signal });
      } catch (error) {
        await this.#pauseAfter(error);
      }
    }
    this.#held?.cache.release();
  }

  async #takeOver() {
    const position = await this.#row.takeOver();
    return { position, cache: new RowCache(this.hbase, this.budget, this.id, position.batch) };
  }

  /** A batch that was claimed is run again with exactly the same records. */
  async #read({ offset, claimedTo }: Position<State>): Promise<RecordBatch<Item>> {
    const { reader } = this.stage;
    if (claimedTo === undefined) return this.stage.nextBatch?.(offset) ?? reader.read(offset, BATCH_BYTES);
    let records: ConsumerRecord<Item>[] = [];
    for (let next = offset; next < claimedTo;) {
      const more = await reader.read(next, BATCH_BYTES);
      records = records.concat(more.records);
      next = more.next;
    }
    return { next: claimedTo, records: records.filter((record) => record.offset < claimedTo) };
  }

  /** The steps are numbered as in docs/cluster.md. */
  async #apply({ records, next }: RecordBatch<Item>, position: Position<State>, cache: RowCache): Promise<void> {
    this.#held = undefined;
    try {
      // 1. Run, on the rows as of the last commit.
      const { state, events, sinks = [], invalidate } = await this.stage.run(records, position, cache);
      const changes = cache.endBatch();
      // 2. Claim.
      if (!(await this.#row.claim(position, next))) return;
      // 3. Write.
      const notes = this.#row.notePurges(changes, cache.batch);
      const written = this.#persist(() => writeChanges(this.hbase, changes));
      await Promise.all([
        written.then(() => invalidate && this.#persist(invalidate)),
        ...sinks.map((sink) => this.#persist(sink)),
      ]);
      // 4. Commit.
      const committed = { batch: cache.batch, offset: next, state };
      await this.#persist(() => this.#row.commit(committed));
      jobEvents.inc({ job: this.id.job }, events);
      // 5. Purge.
      await removeCells(this.hbase, changes.purges);
      await removeCells(this.hbase, notes);
      this.#held = { position: committed, cache };
    } finally {
      if (!this.#held) cache.release();
    }
  }

  async #persist(write: () => Promise<unknown>): Promise<unknown> {
    for (;;) {
      try {
        return await write();
      } catch (error) {
        await this.#pauseAfter(error);
        if (this.#stopping.signal.aborted) throw error;
      }
    }
  }

  async #pauseAfter(error: unknown): Promise<void> {
    const { signal } = this.#stopping;
    if (signal.aborted) return;
    jobErrors.inc({ job: this.id.job });
    if (this.#faults % 30 === 0) {
      if (error instanceof FreshetError) logger.warn(this.id, `the job waits: ${messageOf(error)}`);
      else logger.error({ ...this.id, err: error }, 'the batch failed, and will be tried again');
    }
    const pauseMs = Math.min(LONGEST_PAUSE_MS, FIRST_PAUSE_MS * 2 ** this.#faults++);
    await sleep(pauseMs, undefined, { signal }).catch(() => undefined);
  }
}
