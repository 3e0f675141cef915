import { JOB_NAMES, JOBS, LOG_IMPORT } from '../../../jobs/index.js';
import { MOST_HOPS } from '../../../jobs/messages.js';
import { producerOf } from '../records/con-records.js';
import { partitionsIn } from '../../storage/kafka/topics.js';
import { poll, type Deadline } from '../../storage/calls/poll.js';
import type { ImportState } from '../consumers/import-stage.js';
import { originOf, topicPartitionKey, type Sent } from '../consumers/repartition.js';
import type { JobState } from '../consumers/job-stage.js';
import { PositionRow, type TaskId } from '../commit/position.js';
import { shareRuns } from '../../storage/calls/server-calls.js';
import type { Servers } from '../servers/servers.js';

/** A longer backlog is counted from its first records. */
const MOST_FETCHES_TO_COUNT = 2;

/** Partition of `con` → the offset that must be reached. */
export type EndOffsets = ReadonlyMap<number, number>;

type SentByOrigin = Map<number | string, Sent>;
type Task = { id: TaskId; input: string };

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

const unapplied = (sent: SentByOrigin, { input }: Task, state: JobState | undefined) =>
  sum([...sent].map(([origin, counts]) => Math.max(0, (counts[input] ?? 0) - (state?.seen[origin] ?? 0))));

/** How far the jobs have got, from their position rows. */
export class Progress {
  /** What each task was last seen to have applied. That only grows, so it spares most reads. */
  readonly #states = new Map<string, JobState | undefined>();

  constructor(private readonly servers: Servers) {}

  async ends(): Promise<EndOffsets> {
    const { fetcher, topics, manifests } = this.servers;
    return new Map((await fetcher.offsets(topics.con, 'end', manifests.last?.partitions)).entries());
  }

  /** Resolves when log-import has reached these offsets. */
  async imported(ends: EndOffsets, deadline: Deadline): Promise<void> {
    await poll(deadline, this.servers.closing, async (moved) => {
      const { generation } = await this.servers.manifests.current();
      return this.#sentUpTo(generation, ends, moved);
    });
  }

  /** Resolves when every job has applied all that lies before these offsets, and the messages that follow from it. */
  async applied(ends: EndOffsets, deadline: Deadline): Promise<void> {
    let goal: { generation: number; sent: SentByOrigin; hops: number } | undefined;
    await poll(deadline, this.servers.closing, async (moved) => {
      const { generation, partitions } = await this.servers.manifests.current();
      if (goal?.generation !== generation) {
        const sent = await this.#sentUpTo(generation, ends, moved);
        if (!sent) return undefined;
        goal = { generation, sent, hops: 0 };
      }
      const tasks = tasksOf(generation, partitions);
      for (const { sent } = goal; ; goal.hops++) {
        const states = await Promise.all(tasks.map((task) => this.#stateTowards(sent, task, moved)));
        if (tasks.some((task, i) => unapplied(sent, task, states[i]))) return undefined;
        if (goal.hops === MOST_HOPS) return true;
        tasks.forEach(({ id }, i) => sent.set(originOf(id), states[i]?.sent ?? {}));
      }
    });
  }

  /**
   * A job's lag is the events that log-import has yet to read, and the records sent to the job that it has yet to apply.
   * The ends are read last, so that a lag of 0 also covers what log-import passed to another partition.
   */
  readonly lags = shareRuns(async (): Promise<Record<string, number>> => {
    const { hbase, manifests } = this.servers;
    const { generation, partitions } = await manifests.current();
    const { size } = await this.ends();
    const tasks = tasksOf(generation, partitions);
    const [imports, positions] = await Promise.all([
      Promise.all(Array.from({ length: size }, (_, partition) => this.importPosition(generation, partition))),
      Promise.all(tasks.map(({ id }) => new PositionRow<JobState>(hbase, id).read())),
    ]);
    const ends = await this.ends();
    const unread = sum(await Promise.all(imports.map(({ offset }, i) => this.#eventsBetween(i, offset, ends.get(i)!))));
    const sent: SentByOrigin = new Map(imports.map(({ state }, partition) => [partition, state?.sent ?? {}]));
    tasks.forEach(({ id }, i) => sent.set(originOf(id), positions[i]!.state?.sent ?? {}));
    const lags = Object.fromEntries(JOB_NAMES.map((name) => [name, unread]));
    tasks.forEach((task, i) => (lags[task.id.job]! += unapplied(sent, task, positions[i]!.state)));
    return lags;
  });

  /** The task's state, read afresh unless it was last seen to have applied all of this. */
  async #stateTowards(sent: SentByOrigin, task: Task, moved: (name: string, offset: number) => void) {
    const name = `${task.id.generation}:${originOf(task.id)}`;
    if (unapplied(sent, task, this.#states.get(name))) {
      const { offset, state } = await new PositionRow<JobState>(this.servers.hbase, task.id).read();
      moved(name, offset);
      this.#states.set(name, state);
    }
    return this.#states.get(name);
  }

  importPosition(generation: number, partition: number) {
    return new PositionRow<ImportState>(this.servers.hbase, { generation, job: LOG_IMPORT, partition }).read();
  }

  async #sentUpTo(generation: number, ends: EndOffsets, moved: (name: string, offset: number) => void) {
    const sent = new Map() as SentByOrigin;
    const look = async ([partition, end]: [number, number]) => {
      const { offset, state } = await this.importPosition(generation, partition);
      moved(String(partition), offset);
      if (offset >= end) sent.set(partition, state?.sent ?? {});
    };
    await Promise.all([...ends].map(look));
    return sent.size === ends.size ? sent : undefined;
  }

  async #eventsBetween(partition: number, from: number, end: number): Promise<number> {
    let events = 0;
    let next = from;
    for (let fetches = 0; next < end && fetches < MOST_FETCHES_TO_COUNT; fetches++) {
      const fetched = await this.servers.fetcher.fetch(this.servers.topics.con, partition, next);
      if (!fetched) return end - from;
      events += sum(fetched.records.map((record) => Math.max(1, producerOf(record)?.events ?? 1)));
      next = fetched.next;
    }
    return next >= end ? events : Math.ceil((Math.max(1, events) * (end - from)) / Math.max(1, next - from));
  }
}

function tasksOf(generation: number, partitions: number): Task[] {
  return JOBS.flatMap(({ name: job, partitionBy }) =>
    Array.from({ length: partitionsIn(partitionBy, partitions) }, (_, partition) => ({
      id: { generation, job, partition },
      input: topicPartitionKey(partitionBy, partition),
    })),
  );
}
