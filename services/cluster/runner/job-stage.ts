import { setTimeout as sleep } from 'node:timers/promises';
import type { Rows } from '../../../jobs/rows/rows.js';
import type { Job, JobEvent } from '../../../jobs/runner/job.js';
import { runJob } from '../../../jobs/runner/run-jobs.js';
import type { Config } from '../../../schema/config/index.js';
import { logger } from '../../platform/logger.js';
import { bytesIn, type Entry, type Feed, type Stretch } from '../../storage/kafka/feed.js';
import { isNotice, type Block, type Item } from './blocks.js';
import type { TaskId } from './position.js';
import { BATCH_BYTES, type Stage } from './task.js';

const ROUND_PATIENCE_MS = 5000;
const GATHER_MS = 750;
const URGENT_JOBS = ['user-history', 'hot-list'];

export interface JobState {
  events: number;
  /** Origin → how many of its items were applied or skipped. */
  seen: Record<number, number>;
}

interface JobStageOptions {
  id: TaskId;
  job: Job;
  feed: Feed<Block>;
  config: Config;
  announce?(events: JobEvent[]): Promise<void>;
}

/** One of the jobs that follow log-import. */
export function jobStage({ id, job, feed, config, announce }: JobStageOptions): Stage<Block, JobState> {
  return {
    feed,
    gatherMs(entries) {
      const isBehind = new Set(entries.map(({ item }) => item.origin)).size < entries.length;
      return isBehind && !URGENT_JOBS.includes(job.name) ? GATHER_MS : 0;
    },
    nextBatch: job.partitionBy === 'user' ? undefined : (offset) => readWholeRounds(feed, offset),

    async plan(entries, { state = { events: 0, seen: {} } }) {
      const seen = { ...state.seen };
      const byOrigin = new Map<number, Item[]>();
      let lost = 0;
      for (const { generation, origin, first, items } of entries.map(({ item }) => item)) {
        if (generation !== id.generation) continue;
        const known = seen[origin] ?? 0;
        lost += Math.max(0, first - known);
        if (!byOrigin.has(origin)) byOrigin.set(origin, []);
        byOrigin.get(origin)!.push(...items.slice(Math.max(0, known - first)));
        seen[origin] = Math.max(known, first + items.length);
      }
      if (lost) logger.error(id, `Kafka dropped ${lost} events before this job had read them: run freshet rebuild`);
      const items = mergeByTime([...byOrigin.values()]);
      const events = items.filter((item): item is JobEvent => !isNotice(item));
      return {
        run: (rows) => runItems(job, items, rows, config),
        finish: () => ({
          state: { events: state.events + events.length + lost, seen },
          events: events.length,
          announce: announce && (() => announce(events)),
        }),
      };
    },
  };
}

export function runItems(job: Job, items: readonly Item[], rows: Rows, config: Config): void {
  let events: JobEvent[] = [];
  for (const item of items) {
    if (!isNotice(item)) events.push(item);
    else if (job.onNotice) {
      runJob(job, { events, notices: [item] }, rows, config);
      events = [];
    }
  }
  runJob(job, { events, notices: [] }, rows, config);
}

/** One list that keeps the order within each, and otherwise goes by time. */
export function mergeByTime<Timed extends { time: number }>(lists: Timed[][]): Timed[] {
  if (lists.length < 2) return lists[0] ?? [];
  const half = lists.length >> 1;
  const [a, b] = [mergeByTime(lists.slice(0, half)), mergeByTime(lists.slice(half))];
  const merged: Timed[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    merged.push(j === b.length || (i < a.length && a[i]!.time <= b[j]!.time) ? a[i++]! : b[j++]!);
  }
  return merged;
}

/** With every origin's share of an import's round in one batch, it is put back in time order, and each row written once. */
async function readWholeRounds(feed: Feed<Block>, offset: number): Promise<Stretch<Block>> {
  let { entries, next } = await feed.read(offset, BATCH_BYTES);
  for (const deadline = performance.now() + ROUND_PATIENCE_MS; ;) {
    const open = firstOfOpenRound(entries);
    if (open > 0) return { from: offset, next: entries[open]!.offset, entries: entries.slice(0, open) };
    const leftMs = deadline - performance.now();
    if (open < 0 || leftMs <= 0 || bytesIn(entries) > 4 * BATCH_BYTES) return { from: offset, next, entries };
    const more = await Promise.race([feed.read(next, BATCH_BYTES), sleep(leftMs, undefined, { ref: false })]);
    entries = entries.concat(more?.entries ?? []);
    next = more?.next ?? next;
  }
}

/** Where the last round begins if some origin has yet to close it, or else -1. */
function firstOfOpenRound(entries: Entry<Block>[]): number {
  const last = entries.findLast(({ item }) => item.round)?.item.round;
  if (!last) return -1;
  const closers = entries.filter(({ item: { round } }) => round?.id === last.id && round.closes);
  const isClosed = new Set(closers.map(({ item }) => item.origin)).size >= last.partitions;
  return isClosed ? -1 : entries.findIndex(({ item }) => item.round?.id === last.id);
}
