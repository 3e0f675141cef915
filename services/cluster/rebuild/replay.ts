import { JOBS, LOG_IMPORT } from '../../../jobs/index.js';
import type { Config } from '../../../schema/config/index.js';
import type { LoggedEvent } from '../../../schema/event.js';
import type { Submission } from '../../../schema/submission.js';
import type { Logged } from '../event-log/con-table.js';
import { groupBy } from '../../platform/group-by.js';
import { partitionOf } from '../../storage/kafka/partitioner.js';
import { isControl, partitionFor, type Item } from '../records/blocks.js';
import { BatchEnricher } from '../consumers/enricher.js';
import { mergeByTime } from '../event-log/merge-by-time.js';
import { applyImport, applyJob } from '../consumers/apply.js';
import { CacheBudget, RowCache } from '../commit/row-cache.js';
import { removeCells, writeChanges } from '../commit/row-changes.js';
import type { Servers } from '../servers/servers.js';

/** Runs every job over batches of `con`, in this process, into a generation that nothing else writes yet. */
export class Replay {
  /** The logged events on which log-import threw. */
  failed = 0;
  #events = 0;
  readonly #caches = new Map<string, RowCache>();
  readonly #budget: CacheBudget;
  readonly #enricher: BatchEnricher;

  constructor(
    private readonly servers: Servers,
    private readonly config: Config,
    private readonly target: { generation: number; partitions: number },
    private readonly onProgress?: (events: number) => void,
  ) {
    this.#budget = new CacheBudget(config.cacheMegabytes * 1e6);
    this.#enricher = new BatchEnricher(servers.catalogue, config);
  }

  async run(steps: AsyncIterable<Logged[]>): Promise<void> {
    for await (const logged of steps) await this.#step(logged);
  }

  async apply<Result>(job: string, partition: number, run: (cache: RowCache) => Promise<Result>): Promise<Result> {
    const cache = this.cacheOf(job, partition);
    const result = await run(cache);
    const changes = cache.endBatch();
    await writeChanges(this.servers.hbase, changes);
    await removeCells(this.servers.hbase, changes.purges);
    return result;
  }

  async #step(logged: Logged[]): Promise<void> {
    const { config } = this;
    const { partitions } = this.target;
    this.servers.closing.throwIfAborted();
    const enricher = await this.#enricher.about(logged.filter((item): item is LoggedEvent => !isControl(item)));

    const importShare = async ([origin, share]: [number, Logged[]]) => {
      const submissions = submissionsOf(share);
      const imported = await this.apply(LOG_IMPORT, origin, (cache) =>
        applyImport(submissions, cache, config, enricher),
      );
      for (const { events, rejections, failed } of imported) {
        this.#events += events.length;
        if (failed) this.failed += rejections.length;
      }
      return imported.flatMap(({ events, controls }): Item[] => [...events, ...controls]);
    };
    const items = mergeByTime(
      await Promise.all([...groupBy(logged, ({ userId }) => partitionOf(userId, partitions))].map(importShare)),
    );
    for (const job of JOBS) {
      const shares = groupBy(items, (item) =>
        partitionFor(job.partitionBy, item, partitionOf(item.userId, partitions), partitions),
      );
      shares.delete(undefined);
      await Promise.all(
        [...shares].map(([partition, share]) =>
          this.apply(job.name, partition!, (cache) => applyJob(job, share, cache, config)),
        ),
      );
    }
    this.onProgress?.(this.#events);
  }

  cacheOf(job: string, partition: number): RowCache {
    const key = `${job}:${partition}`;
    const owner = { generation: this.target.generation, partition };
    if (!this.#caches.has(key)) this.#caches.set(key, new RowCache(this.servers.hbase, this.#budget, owner, 0));
    return this.#caches.get(key)!;
  }
}

function submissionsOf(items: Logged[]): Submission[] {
  const submissions: Submission[] = [];
  for (const item of items) {
    const last = submissions.at(-1);
    if (isControl(item)) submissions.push({ events: [], controls: [item], arrivedAt: item.time });
    else if (last && !last.controls && last.arrivedAt === item.arrivedAt) last.events.push(item);
    else submissions.push({ events: [item], arrivedAt: item.arrivedAt });
  }
  return submissions;
}
