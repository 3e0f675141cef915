import { hotListJob } from '../../../jobs/hot-list/job.js';
import { JOBS, LOG_IMPORT } from '../../../jobs/index.js';
import type { JobEvent } from '../../../jobs/runner/job.js';
import { FreshetError, messageOf, UnavailableError } from '../../../schema/errors.js';
import { logger } from '../../platform/logger.js';
import { readConRecord } from '../con-records.js';
import { Feed } from '../../storage/kafka/feed.js';
import type { Incoming } from '../../storage/kafka/fetcher.js';
import { Membership } from '../../storage/kafka/membership.js';
import type { Servers } from '../servers.js';
import { STAMP_AGE_MS, type Stamp } from '../stamp.js';
import { decodeBlock } from './blocks.js';
import { Control } from './control.js';
import { ImportStage } from './import-stage.js';
import { jobStage } from './job-stage.js';
import { CacheBudget } from './row-cache.js';
import { Task } from './task.js';

const CONTROL = 'control';

interface Running {
  offset?: number;
  stop(): Promise<void>;
}

interface Group {
  name: string;
  topic: string;
  assigned: number[];
  running: Map<number, Running>;
}

/** Runs the partitions that Kafka gives this process, of the jobs named, in the generation that the stamp names. */
export class Worker {
  readonly #groups: Group[];
  readonly #memberships: Membership[];
  readonly #feeds = new Map<string, Feed<unknown>>();
  readonly #budget: CacheBudget;
  readonly #timer: NodeJS.Timeout;
  #stamp: Stamp | undefined;
  #stopped = false;

  constructor(
    private readonly servers: Servers,
    jobNames: readonly string[],
  ) {
    const { config, topics, kafka } = servers;
    this.#budget = new CacheBudget(config.cacheMegabytes * 1e6);
    const topicOf = (name: string) =>
      name === LOG_IMPORT ? topics.con : topics[jobNamed(name)?.partitionBy ?? CONTROL];
    this.#groups = [...jobNames, CONTROL].map((name) => ({
      name,
      topic: topicOf(name),
      assigned: [],
      running: new Map(),
    }));
    this.#memberships = this.#groups.map(
      (group) =>
        new Membership(kafka, {
          group: config.prefix + group.name,
          topic: group.topic,
          sessionTimeoutMs: config.kafkaSessionTimeout.ms,
          offsets: () => [...group.running].flatMap(([partition, { offset }]) => (offset ? [[partition, offset]] : [])),
          onAssigned: (partitions) => {
            logger.info({ job: group.name, partitions }, 'partitions assigned');
            group.assigned = partitions;
            void this.#follow();
          },
        }),
    );
    this.#timer = setInterval(() => void this.#follow(), STAMP_AGE_MS / 2);
  }

  /** Job → the partitions that run here. */
  holdings(): Record<string, number[]> {
    return Object.fromEntries(
      this.#groups.map(({ name, running }) => [name, [...running.keys()].sort((a, b) => a - b)]),
    );
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    clearInterval(this.#timer);
    await Promise.all([this.#stopAll(), ...this.#memberships.map((membership) => membership.leave())]);
  }

  async #follow(): Promise<void> {
    const stamp = await this.servers.stamps.current().catch((error: unknown) => {
      if (error instanceof UnavailableError) return this.#stamp;
      if (this.#stamp || !(error instanceof FreshetError)) logger.error(`the jobs are halted: ${messageOf(error)}`);
      return undefined;
    });
    if (this.#stopped) return;
    if (stamp?.generation !== this.#stamp?.generation) void this.#stopAll();
    if (stamp && stamp.partitions !== (this.#stamp ?? stamp).partitions)
      for (const one of this.#memberships) one.rejoin();
    this.#stamp = stamp;
    if (!stamp) return;
    for (const group of this.#groups) {
      const { name, running } = group;
      const assigned = name === LOG_IMPORT && Date.now() < (stamp.pausedUntil ?? 0) ? [] : group.assigned;
      for (const [partition, task] of running)
        if (!assigned.includes(partition) && running.delete(partition)) void task.stop();
      for (const partition of assigned)
        if (!running.has(partition)) running.set(partition, this.#start(name, partition, stamp));
    }
    for (const [key, feed] of this.#feeds) {
      const isRead = this.#groups.some(({ topic, running }) => topic === feed.topic && running.has(feed.partition));
      if (!isRead && this.#feeds.delete(key)) feed.close();
    }
  }

  #start(name: string, partition: number, { generation, partitions }: Stamp): Running {
    const { servers } = this;
    const { config, topics, hbase, live } = servers;
    if (name === CONTROL) return new Control(servers);
    const id = { generation, job: name, partition };
    const job = jobNamed(name);
    if (!job) {
      const feed = this.#feed(topics.con, partition, (record) => readConRecord(record, `${topics.con}/${partition}`));
      return new Task(id, new ImportStage(id, feed, servers, partitions), hbase, this.#budget);
    }
    const feed = this.#feed(topics[job.partitionBy], partition, ({ value }) => decodeBlock(value));
    const announce =
      job === hotListJob ? (events: JobEvent[]) => live.panesChanged(events.map(({ time }) => time)) : undefined;
    return new Task(id, jobStage({ id, job, feed, config, announce }), hbase, this.#budget);
  }

  #feed<Item>(topic: string, partition: number, decode: (record: Incoming) => Item): Feed<Item> {
    const key = `${topic}/${partition}`;
    if (!this.#feeds.has(key)) this.#feeds.set(key, new Feed(this.servers.kafka, topic, partition, decode));
    return this.#feeds.get(key) as Feed<Item>;
  }

  async #stopAll(): Promise<void> {
    const stopping = this.#groups.flatMap(({ running }) => [...running.values()].map((task) => task.stop()));
    for (const { running } of this.#groups) running.clear();
    for (const feed of this.#feeds.values()) feed.close();
    this.#feeds.clear();
    await Promise.all(stopping);
  }
}

const jobNamed = (name: string) => JOBS.find((job) => job.name === name);
