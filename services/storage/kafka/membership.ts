import { setTimeout as sleep } from 'node:timers/promises';
import kafkajs, { type Consumer, type Kafka, type PartitionAssigner } from 'kafkajs';
import { messageOf } from '../../../schema/errors.js';
import { hashText } from '../../../schema/id.js';
import { logger } from '../../platform/logger.js';

/** A third of the shortest session that brokers allow. Heartbeats are most of what an idle worker does. */
const HEARTBEAT_MS = 2000;
const LEAVE_MS = 2000;
const REJOIN_MS = 1000;

export interface MembershipOptions {
  group: string;
  topic: string;
  sessionTimeoutMs: number;
  /** Called after each rebalance with all that this process now holds. */
  onAssigned(partitions: number[]): void;
  /** How far each partition is applied, which is committed to Kafka only for its tools to show. */
  offsets(): [partition: number, offset: number][];
}

/**
 * Members sort alike in every group, so a worker gets the same partitions for all its jobs and fetches them once. The
 * topics with a single partition are dealt out by the group's name.
 */
const assigner: PartitionAssigner = ({ cluster, groupId }) => {
  const { MemberAssignment, MemberMetadata } = kafkajs.AssignerProtocol;
  const header = { version: 0, userData: Buffer.alloc(0) };
  return {
    name: 'freshet',
    version: 0,
    protocol: ({ topics }) => ({ name: 'freshet', metadata: MemberMetadata.encode({ ...header, topics }) }),
    async assign({ members, topics: [topic] }) {
      const all = cluster.findTopicPartitionMetadata(topic!).map(({ partitionId }) => partitionId);
      const shift = all.length === 1 ? hashText(groupId) : 0;
      const ids = members.map(({ memberId }) => memberId).sort();
      return ids.map((memberId, place) => {
        const held = all.filter((partition) => (partition + shift) % ids.length === place);
        return { memberId, memberAssignment: MemberAssignment.encode({ ...header, assignment: { [topic!]: held } }) };
      });
    },
  };
};

/**
 * A place in a consumer group, used only to learn which partitions are ours. Its consumer stays paused and so keeps
 * up its heartbeat however long a job waits for a store.
 */
export class Membership {
  readonly #leaving = new AbortController();
  readonly #ended: Promise<void>;
  #breakOff: (() => void) | undefined;

  constructor(
    private readonly kafka: Kafka,
    private readonly options: MembershipOptions,
  ) {
    this.#ended = this.#stay();
  }

  /** For when the topic has more partitions, which kafkajs would notice only minutes later. */
  rejoin(): void {
    this.#breakOff?.();
  }

  leave(): Promise<void> {
    this.#leaving.abort();
    this.#breakOff?.();
    return this.#ended;
  }

  async #stay(): Promise<void> {
    const { group, sessionTimeoutMs } = this.options;
    const { signal } = this.#leaving;
    for (let lastFault = ''; !signal.aborted;) {
      const consumer = this.kafka.consumer({
        groupId: group,
        partitionAssigners: [assigner],
        sessionTimeout: sessionTimeoutMs,
        rebalanceTimeout: sessionTimeoutMs,
        heartbeatInterval: HEARTBEAT_MS / 2,
        maxWaitTimeInMs: HEARTBEAT_MS,
        allowAutoTopicCreation: false,
        retry: { retries: 5, initialRetryTime: 100, restartOnFailure: async () => false },
      });
      const fault = await this.#attend(consumer).catch(messageOf);
      if (fault && fault !== lastFault) logger.warn(`group ${group} will be joined again: ${(lastFault = fault)}`);
      await Promise.race([consumer.disconnect().catch(() => undefined), sleep(LEAVE_MS, 0, { ref: false })]);
      await sleep(REJOIN_MS, 0, { signal }).catch(() => undefined);
    }
  }

  /** Resolves when broken off, and rejects when the consumer crashes or the group falls silent. */
  #attend(consumer: Consumer): Promise<void> {
    const { topic, sessionTimeoutMs, onAssigned } = this.options;
    const { signal } = this.#leaving;
    let silence: NodeJS.Timeout;

    return new Promise<void>((resolve, reject) => {
      let committed = '';
      this.#breakOff = resolve;
      silence = setTimeout(() => reject(new Error('its coordinator is silent')), 3 * sessionTimeoutMs);
      consumer.on(consumer.events.CRASH, ({ payload }) => reject(payload.error));
      consumer.on(consumer.events.GROUP_JOIN, ({ payload }) => {
        consumer.pause([{ topic }]);
        if (!signal.aborted) onAssigned(payload.memberAssignment[topic] ?? []);
      });
      consumer.on(consumer.events.HEARTBEAT, async () => {
        silence.refresh();
        const offsets = this.options.offsets().map(([partition, at]) => ({ topic, partition, offset: String(at) }));
        if (offsets.length === 0 || JSON.stringify(offsets) === committed) return;
        await consumer.commitOffsets(offsets);
        committed = JSON.stringify(offsets);
      });
      consumer
        .connect()
        .then(() => consumer.subscribe({ topics: [topic], fromBeginning: true }))
        .then(() =>
          signal.aborted ? consumer.disconnect() : consumer.run({ autoCommit: false, eachBatch: async () => {} }),
        )
        .catch(reject);
    }).finally(() => clearTimeout(silence));
  }
}
