import { JOBS, LOG_IMPORT } from '../../../jobs/index.js';
import { submissionsOf } from '../../../jobs/runner/replay.js';
import type { Config } from '../../../schema/config/index.js';
import type { Logged } from '../event-log/con-table.js';
import { groupBy } from '../../platform/group-by.js';
import { partitionOf } from '../../storage/kafka/partitioner.js';
import { partitionFor, type Item } from '../records/blocks.js';
import { LogImporter } from '../consumers/log-importer.js';
import { mergeByTime } from '../event-log/merge-by-time.js';
import { applyJob } from '../commit/apply.js';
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
  readonly #importer: LogImporter;

  constructor(
    private readonly servers: Servers,
    private readonly config: Config,
    private readonly target: { generation: number; partitions: number },
    private readonly onProgress?: (events: number) => void,
  ) {
    this.#budget = new CacheBudget(config.cacheMegabytes * 1e6);
    this.#importer = new LogImporter(servers.catalogue, config);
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

    const importShare = async ([origin, share]: [number, Logged[]]) => {
      const submissions = submissionsOf(share, 1);
      const imported = await this.apply(LOG_IMPORT, origin, (cache) => this.#importer.apply(submissions, cache));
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
