import { setTimeout as sleep } from 'node:timers/promises';
import { salesOfFormat1 } from '../../../jobs/runner/format-1.js';
import type { Item } from '../../../jobs/runner/run-jobs.js';
import { setAsideUnreadable } from '../../../jobs/runner/dead-letters.js';
import type { Job, JobEvent } from '../../../jobs/job.js';
import { logger } from '../../platform/logger.js';
import { bytesIn, type ConsumerRecord, type PartitionReader } from '../../storage/kafka/partition-reader.js';
import { mergeByTime } from '../event-log/merge-by-time.js';
import { isEvent, serialize, type Block } from '../records/blocks.js';
import type { Servers } from '../servers/servers.js';
import { awaitsMiniBatches, originOf, repartition, type Sent } from './repartition.js';
import type { TaskId } from '../commit/position.js';
import { BATCH_BYTES, type Stage } from '../commit/task.js';
import { applyJob } from '../commit/apply.js';

const MINI_BATCH_DEADLINE_MS = 5000;
const LINGER_MS = 750;
const URGENT_JOBS = ['user-history', 'hot-list'];

export interface JobState {
  /** Origin → how many of its items were applied or skipped. */
  seen: Record<string, number>;
  sent: Sent;
}

interface JobStageOptions {
  id: TaskId;
  job: Job;
  reader: PartitionReader<Block>;
  servers: Pick<Servers, 'config' | 'topics' | 'sender'>;
  partitions: number;
  invalidate?(events: JobEvent[]): Promise<void>;
}

/** One of the jobs that follow log-import. */
export function jobStage({
  id,
  job,
  reader,
  servers,
  partitions,
  invalidate,
}: JobStageOptions): Stage<Block, JobState> {
  const { config, topics, sender } = servers;
  return {
    reader,
    lingerMs(records) {
      const isBehind = new Set(records.map(({ item }) => item.origin)).size < records.length;
      return isBehind && !URGENT_JOBS.includes(job.name) ? LINGER_MS : 0;
    },
    nextBatch: awaitsMiniBatches(job.partitionBy) ? (offset) => readWholeMiniBatches(reader, offset) : undefined,

    async run(records, { state }, cache) {
      const [seen, sent] = [{ ...state?.seen }, { ...state?.sent }];
      const byOrigin = new Map<Block['origin'], Item[]>();
      let lost = 0;
      for (const { generation, origin, first, items, fault, isOfFormat1 } of records.map(({ item }) => item)) {
        if (fault) await cache.apply((rows) => setAsideUnreadable(rows, job.name, fault.time, fault.error));
        if (generation !== id.generation) continue;
        const known = seen[origin] ?? 0;
        lost += Math.max(0, first - known);
        if (!byOrigin.has(origin)) byOrigin.set(origin, []);
        const fresh = items.slice(Math.max(0, known - first));
        if (isOfFormat1 && job.onMessages) byOrigin.get(origin)!.push(...salesOfFormat1(fresh.filter(isEvent), config));
        byOrigin.get(origin)!.push(...fresh);
        seen[origin] = Math.max(known, first + items.length);
      }
      if (lost) logger.error(id, `Kafka dropped ${lost} records before this job had read them: run freshet rebuild`);
      const items = mergeByTime([...byOrigin.values()]);
      const events = items.filter(isEvent);
      const messages = await applyJob(job, items, cache, config);
      const from = { generation: id.generation, origin: originOf(id), partition: id.partition };
      const blocks = repartition(messages.map(serialize), from, sent, { topics, partitions });
      return {
        state: { seen, sent },
        events: events.length,
        sinks: blocks.length ? [() => sender.send(blocks)] : [],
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
