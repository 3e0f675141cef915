import { setTimeout as sleep } from 'node:timers/promises';
import { setAsideUnreadable } from '../../../jobs/runner/dead-letters.js';
import type { Job, JobEvent } from '../../../jobs/job.js';
import type { Config } from '../../../schema/config/index.js';
import { isControl } from '../../../schema/submission.js';
import { logger } from '../../platform/logger.js';
import { bytesIn, type ConsumerRecord, type PartitionReader } from '../../storage/kafka/partition-reader.js';
import { mergeByTime } from '../event-log/merge-by-time.js';
import type { Block, Item } from '../records/blocks.js';
import type { TaskId } from '../commit/position.js';
import { BATCH_BYTES, type Stage } from '../commit/task.js';
import { applyJob } from '../commit/apply.js';

const MINI_BATCH_DEADLINE_MS = 5000;
const LINGER_MS = 750;
const URGENT_JOBS = ['user-history', 'hot-list'];

export interface JobState {
  events: number;
  /** Origin → how many of its items were applied or skipped. */
  seen: Record<number, number>;
}

interface JobStageOptions {
  id: TaskId;
  job: Job;
  reader: PartitionReader<Block>;
  config: Config;
  invalidate?(events: JobEvent[]): Promise<void>;
}

/** One of the jobs that follow log-import. */
export function jobStage({ id, job, reader, config, invalidate }: JobStageOptions): Stage<Block, JobState> {
  return {
    reader,
    lingerMs(records) {
      const isBehind = new Set(records.map(({ item }) => item.origin)).size < records.length;
      return isBehind && !URGENT_JOBS.includes(job.name) ? LINGER_MS : 0;
    },
    nextBatch: job.partitionBy === 'user' ? undefined : (offset) => readWholeMiniBatches(reader, offset),

    async run(records, { state = { events: 0, seen: {} } }, cache) {
      const seen = { ...state.seen };
      const byOrigin = new Map<number, Item[]>();
      let lost = 0;
      for (const { generation, origin, first, items, fault } of records.map(({ item }) => item)) {
        if (fault) await cache.apply((rows) => setAsideUnreadable(rows, job.name, fault.time, fault.error));
        if (generation !== id.generation) continue;
        const known = seen[origin] ?? 0;
        lost += Math.max(0, first - known);
        if (!byOrigin.has(origin)) byOrigin.set(origin, []);
        byOrigin.get(origin)!.push(...items.slice(Math.max(0, known - first)));
        seen[origin] = Math.max(known, first + items.length);
      }
      if (lost) logger.error(id, `Kafka dropped ${lost} events before this job had read them: run freshet rebuild`);
      const items = mergeByTime([...byOrigin.values()]);
      const events = items.filter((item): item is JobEvent => !isControl(item));
      await applyJob(job, items, cache, config);
      return {
        state: { events: state.events + events.length + lost, seen },
        events: events.length,
        invalidate: invalidate && (() => invalidate(events)),
      };
    },
  };
}

/** With every origin's share of a mini-batch taken together, it is put back in time order, and each row written once. */
async function readWholeMiniBatches(reader: PartitionReader<Block>, offset: number) {
  let { records, next } = await reader.read(offset, BATCH_BYTES);
  for (const deadline = performance.now() + MINI_BATCH_DEADLINE_MS; ;) {
    const open = firstOfOpenMiniBatch(records);
    if (open > 0) return { next: records[open]!.offset, records: records.slice(0, open) };
    const leftMs = deadline - performance.now();
    if (open < 0 || leftMs <= 0 || bytesIn(records) > 4 * BATCH_BYTES) return { next, records };
    const more = await Promise.race([reader.read(next, BATCH_BYTES), sleep(leftMs, undefined, { ref: false })]);
    records = records.concat(more?.records ?? []);
    next = more?.next ?? next;
  }
}

/** Where the last mini-batch begins if some origin has yet to close it, or else -1. */
function firstOfOpenMiniBatch(records: ConsumerRecord<Block>[]): number {
  const last = records.findLast(({ item }) => item.round)?.item.round;
  if (!last) return -1;
  const closers = records.filter(({ item: { round } }) => round?.id === last.id && round.closes);
  const isClosed = new Set(closers.map(({ item }) => item.origin)).size >= last.partitions;
  return isClosed ? -1 : records.findIndex(({ item }) => item.round?.id === last.id);
}
