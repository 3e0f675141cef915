import { JOBS } from '../../../jobs/index.js';
import { isMessage } from '../../../jobs/messages.js';
import type { Item } from '../../../jobs/runner/run-jobs.js';
import { isControl } from '../../../schema/submission.js';
import { partitionOf } from '../../storage/kafka/partitioner.js';
import type { ProducerRecord } from '../../storage/kafka/sender.js';
import { PARTITIONINGS, partitionsIn, type Partitioning, type Topics } from '../../storage/kafka/topics.js';
import type { TaskId } from '../commit/position.js';
import { encodeBlocks, type BlockHead, type Serialized } from '../records/blocks.js';

/** `topicPartitionKey` → how many items a task has sent there. */
export type Sent = Record<string, number>;

export const topicPartitionKey = (partitionBy: Partitioning, partition: number): string =>
  `${partitionBy}/${partition}`;

/** What a job's blocks give as their origin. Those of log-import give only the partition. */
export const originOf = ({ job, partition }: TaskId): string => `${job}/${partition}`;

const PARTITIONED_BY = new Map(JOBS.map(({ name, partitionBy }) => [name, partitionBy]));

/** The partitions of a repartition topic that an item goes to. `by_user` is partitioned like `con`, whose partition is `own`. */
export function partitionsFor(partitionBy: Partitioning, item: Item, own: number, partitions: number): number[] {
  const count = partitionsIn(partitionBy, partitions);
  if (isMessage(item)) return PARTITIONED_BY.get(item.to) === partitionBy ? [partitionOf(item.key, count)] : [];
  if (!isControl(item)) {
    if (partitionBy === 'order') return [];
    return [partitionBy === 'product' ? partitionOf(item.productId, count) : own % count];
  }
  if (partitionBy === 'product' || item.kind === 'restatement') return [];
  if (partitionBy !== 'order') return [own % count];
  return item.kind === 'erasure' ? [...Array(count).keys()] : [];
}

/** Whether the topic's jobs take an import's mini-batch whole, to put its events back in time order. */
export const awaitsMiniBatches = (partitionBy: Partitioning): boolean =>
  partitionBy === 'product' || partitionBy === 'none';

/** The records that take a task's items to their partitions. It counts them in `sent`. */
export function repartition(
  items: Serialized[],
  from: Omit<BlockHead, 'first'> & { partition: number },
  sent: Sent,
  { topics, partitions }: { topics: Topics; partitions: number },
): ProducerRecord[] {
  const { partition: own, ...head } = from;
  return PARTITIONINGS.flatMap((partitionBy) => {
    const shares = Array.from({ length: partitionsIn(partitionBy, partitions) }, (): Serialized[] => []);
    for (const one of items) {
      for (const partition of partitionsFor(partitionBy, one.item, own, partitions)) shares[partition]!.push(one);
    }
    return shares.flatMap((share, partition) => {
      // A job that waits for each origin's share of a mini-batch needs even an empty one.
      if (share.length === 0 && !(head.round && awaitsMiniBatches(partitionBy))) return [];
      const key = topicPartitionKey(partitionBy, partition);
      const first = sent[key] ?? 0;
      sent[key] = first + share.length;
      return encodeBlocks({ ...head, first }, share).map((value) => ({ topic: topics[partitionBy], partition, value }));
    });
  });
}
