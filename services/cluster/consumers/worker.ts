import { hotListJob } from '../../../jobs/hot-list/job.js';
import { JOBS, LOG_IMPORT } from '../../../jobs/index.js';
import type { JobEvent } from '../../../jobs/job.js';
import { FreshetError, messageOf, UnavailableError } from '../../../schema/errors.js';
import { logger } from '../../platform/logger.js';
import { readConRecord } from '../records/con-records.js';
import { PartitionReader, type Decoder } from '../../storage/kafka/partition-reader.js';
import { Membership } from '../../storage/kafka/membership.js';
import type { Servers } from '../servers/servers.js';
import { MANIFEST_AGE_MS, type Manifest } from '../state/manifest.js';
import { readBlock } from '../records/blocks.js';
import { Control } from '../control/control.js';
import { ImportStage } from './import-stage.js';
import { jobStage } from './job-stage.js';
import { addJobsOfFormat2 } from './upgrade.js';
import { CacheBudget } from '../commit/row-cache.js';
import { Task } from '../commit/task.js';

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

/** Runs the partitions that Kafka gives this process, of the jobs named, in the generation that the manifest names. */
export class Worker {
  readonly #groups: Group[];
  readonly #memberships: Membership[];
  readonly #readers = new Map<string, PartitionReader<unknown>>();
  readonly #budget: CacheBudget;
  readonly #timer: NodeJS.Timeout;
  #manifest: Manifest | undefined;
  #stopped = false;
  #upgraded: Promise<void> | undefined;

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
    this.#timer = setInterval(() => void this.#follow(), MANIFEST_AGE_MS / 2);
  }

  /** Job → the partitions that run here. */
  assignment(): Record<string, number[]> {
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
    const manifest = await this.#manifestInForce().catch((error: unknown) => {
      if (error instanceof UnavailableError) return this.#manifest;
      if (this.#manifest || !(error instanceof FreshetError)) logger.error(`the jobs are halted: ${messageOf(error)}`);
      return undefined;
    });
    if (this.#stopped) return;
    if (manifest?.generation !== this.#manifest?.generation) void this.#stopAll();
    if (manifest && manifest.partitions !== (this.#manifest ?? manifest).partitions)
      for (const one of this.#memberships) one.rejoin();
    this.#manifest = manifest;
    if (!manifest) return;
    for (const group of this.#groups) {
      const { name, running } = group;
      const assigned = name === LOG_IMPORT && Date.now() < (manifest.pausedUntil ?? 0) ? [] : group.assigned;
      for (const [partition, task] of running)
        if (!assigned.includes(partition) && running.delete(partition)) void task.stop();
      for (const partition of assigned)
        if (!running.has(partition)) running.set(partition, this.#start(name, partition, manifest));
    }
    for (const [key, reader] of this.#readers) {
      const isRead = this.#groups.some(({ topic, running }) => topic === reader.topic && running.has(reader.partition));
      if (!isRead && this.#readers.delete(key)) reader.close();
    }
  }

  async #manifestInForce(): Promise<Manifest> {
    await (this.#upgraded ??= addJobsOfFormat2(this.servers)).catch((error: unknown) => {
      this.#upgraded = undefined;
      throw error;
    });
    return this.servers.manifests.forWriting();
  }

  #start(name: string, partition: number, { generation, partitions }: Manifest): Running {
    const { servers } = this;
    const { topics, hbase, live } = servers;
    if (name === CONTROL) return new Control(servers);
    const id = { generation, job: name, partition };
    const job = jobNamed(name);
    if (!job) {
      const reader = this.#reader(topics.con, partition, readConRecord);
      return new Task(id, new ImportStage(id, reader, servers, partitions), hbase, this.#budget);
    }
    const reader = this.#reader(topics[job.partitionBy], partition, readBlock);
    const invalidate =
      job === hotListJob ? (events: JobEvent[]) => live.panesChanged(events.map(({ time }) => time)) : undefined;
    return new Task(id, jobStage({ id, job, reader, servers, partitions, invalidate }), hbase, this.#budget);
  }

  #reader<Item>(topic: string, partition: number, decode: Decoder<Item>): PartitionReader<Item> {
    const key = `${topic}/${partition}`;
    if (!this.#readers.has(key))
      this.#readers.set(key, new PartitionReader(this.servers.kafka, topic, partition, decode));
    return this.#readers.get(key) as PartitionReader<Item>;
  }

  async #stopAll(): Promise<void> {
    const stopping = this.#groups.flatMap(({ running }) => [...running.values()].map((task) => task.stop()));
    for (const { running } of this.#groups) running.clear();
    for (const reader of this.#readers.values()) reader.close();
    this.#readers.clear();
    await Promise.all(stopping);
  }
}

const jobNamed = (name: string) => JOBS.find((job) => job.name === name);
