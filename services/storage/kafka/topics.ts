import { setTimeout as sleep } from 'node:timers/promises';
import type { Admin, Kafka } from 'kafkajs';
import type { Job } from '../../../jobs/job.js';
import type { Config } from '../../../schema/config/index.js';
import { LazyClient } from './client.js';

const DEADLINE_MS = 30_000;
const HEALTH_DEADLINE_MS = 3000;

/** Jobs that are partitioned alike share one repartition topic, which log-import and other jobs write. */
export type Partitioning = Job['partitionBy'];
export const PARTITIONINGS: readonly Partitioning[] = ['user', 'product', 'order', 'none'];

export const topicsOf = (prefix: string) => ({
  con: `${prefix}con`,
  user: `${prefix}by_user`,
  product: `${prefix}by_product`,
  order: `${prefix}by_order`,
  none: `${prefix}by_time`,
  control: `${prefix}control`,
});
export type Topics = ReturnType<typeof topicsOf>;

export const partitionsIn = (partitionBy: Partitioning, partitions: number): number =>
  partitionBy === 'none' ? 1 : partitions;

/** Creates, measures and grows a shop's topics. */
export class TopicAdmin extends LazyClient<Admin> {
  readonly #topics: Topics;

  constructor(
    kafka: Kafka,
    private readonly config: Config,
  ) {
    super(() => kafka.admin());
    this.#topics = topicsOf(config.prefix);
  }

  /** Makes what is missing, with as many partitions as `con` has, and returns that number. */
  async create(): Promise<number> {
    const { con, control } = this.#topics;
    await this.#ensure(con, this.config.kafkaPartitions);
    const partitions = await this.partitions();
    for (const partitionBy of PARTITIONINGS)
      await this.#ensure(this.#topics[partitionBy], partitionsIn(partitionBy, partitions));
    await this.#ensure(control, 1);
    return partitions;
  }

  async isIncomplete(): Promise<boolean> {
    const existing = await this.call('admin', DEADLINE_MS, (admin) => admin.listTopics());
    return Object.values(this.#topics).some((topic) => !existing.includes(topic));
  }

  /** Adds partitions to `con` until it has those of the settings. Kafka cannot take any away. */
  async grow(): Promise<number> {
    const partitions = Math.max(await this.create(), this.config.kafkaPartitions);
    for (const topic of [this.#topics.con, this.#topics.user, this.#topics.product, this.#topics.order]) {
      if ((await this.partitions(topic)) >= partitions) continue;
      await this.call('admin', DEADLINE_MS, (admin) =>
        admin.createPartitions({ topicPartitions: [{ topic, count: partitions }] }),
      );
    }
    return partitions;
  }

  async partitions(topic = this.#topics.con): Promise<number> {
    const { topics } = await this.call('metadata', HEALTH_DEADLINE_MS, (admin) =>
      admin.fetchTopicMetadata({ topics: [topic] }),
    );
    return topics[0]!.partitions.length;
  }

  #ensure(topic: string, numPartitions: number): Promise<void> {
    // With the broker's clock on each record, an event has the same arrival time however often it is read.
    const configEntries = [{ name: 'message.timestamp.type', value: 'LogAppendTime' }];
    const replicationFactor = this.config.kafkaReplication ?? -1;
    return this.call('admin', DEADLINE_MS, async (admin) => {
      const topics = [{ topic, numPartitions, replicationFactor, configEntries }];
      if (!(await admin.listTopics()).includes(topic)) await admin.createTopics({ topics, waitForLeaders: false });
      // The brokers learn of a new topic a moment after the controller has answered.
      while (!(await admin.listTopics()).includes(topic)) await sleep(10);
    });
  }
}
