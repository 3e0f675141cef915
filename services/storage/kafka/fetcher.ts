import type { Cluster, IHeaders, Kafka } from 'kafkajs';
import { createCluster, LazyClient } from './client.js';

const DEADLINE_MS = 15_000;
const FETCH_BYTES = 1_000_000;
const READ_COMMITTED = 1;

export interface FetchedRecord {
  offset: number;
  /** When the broker appended it. */
  time: number;
  value: Buffer;
  headers: IHeaders;
}

export interface Fetched {
  records: FetchedRecord[];
  /** The offset to fetch next. It may pass offsets that hold no record, such as those of aborted transactions. */
  next: number;
  /** Where the partition ended. */
  end: number;
}

interface FetchedPartition {
  lastStableOffset: string;
  abortedTransactions: { producerId: string; firstOffset: string }[];
  messages: {
    offset: string;
    timestamp: string;
    value: Buffer | null;
    headers?: IHeaders;
    isControlRecord?: boolean;
    batchContext?: { producerId: string; inTransaction: boolean };
  }[];
}

/** Reads any partition from any offset, over one connection to each broker, which answers its fetches in turn. */
export class Fetcher extends LazyClient<Cluster> {
  constructor(kafka: Kafka) {
    super(() => createCluster(kafka));
  }

  /** Waits up to `waitMs` for a first record. Undefined when the partition does not have that offset. */
  fetch(topic: string, partition: number, offset: number, waitMs = 0): Promise<Fetched | undefined> {
    return this.#on('fetch', topic, waitMs, async (cluster) => {
      const [nodeId] = Object.keys(cluster.findLeaderForPartitions(topic, [partition]));
      const broker = await cluster.findBroker({ nodeId: nodeId! });
      try {
        const { responses } = (await broker.fetch({
          isolationLevel: READ_COMMITTED,
          maxWaitTime: waitMs,
          topics: [{ topic, partitions: [{ partition, fetchOffset: String(offset), maxBytes: FETCH_BYTES }] }],
        })) as { responses: { partitions: FetchedPartition[] }[] };
        return committedRecords(responses[0]!.partitions[0]!, offset);
      } catch (error) {
        if ((error as Error).name === 'KafkaJSOffsetOutOfRange') return undefined;
        throw error;
      }
    });
  }

  /** For each partition of the topic, its first offset or the one after its last. */
  offsets(topic: string, side: 'start' | 'end', leastPartitions = 1): Promise<number[]> {
    return this.#on('offsets', topic, 0, async (cluster) => {
      if (cluster.findTopicPartitionMetadata(topic).length < leastPartitions) await cluster.refreshMetadata();
      const partitions = cluster
        .findTopicPartitionMetadata(topic)
        .map(({ partitionId }) => ({ partition: partitionId }));
      const [found] = await cluster.fetchTopicsOffset([{ topic, partitions, fromBeginning: side === 'start' }]);
      return found!.partitions.sort((a, b) => a.partition - b.partition).map(({ offset }) => Number(offset));
    });
  }

  #on<Result>(call: string, topic: string, waitMs: number, work: (cluster: Cluster) => Promise<Result>) {
    return this.call(waitMs ? 'poll' : call, DEADLINE_MS + waitMs, async (cluster) => {
      await cluster.addTargetTopic(topic);
      await cluster.refreshMetadataIfNecessary();
      return work(cluster);
    });
  }
}

/** An aborted transaction runs from its first offset to its producer's next control record. */
function committedRecords(
  { messages, abortedTransactions, lastStableOffset }: FetchedPartition,
  from: number,
): Fetched {
  const aborts = abortedTransactions.toSorted((a, b) => Number(a.firstOffset) - Number(b.firstOffset));
  const aborting = new Set<string | undefined>();
  const records: FetchedRecord[] = [];
  let next = from;
  for (const { offset: text, timestamp, value, headers = {}, isControlRecord, batchContext } of messages) {
    const offset = Number(text);
    while (aborts[0] && Number(aborts[0].firstOffset) <= offset) aborting.add(aborts.shift()!.producerId);
    next = Math.max(next, offset + 1);
    if (isControlRecord) aborting.delete(batchContext?.producerId);
    else if (offset >= from && !(batchContext?.inTransaction && aborting.has(batchContext.producerId))) {
      records.push({ offset, time: Number(timestamp), value: value ?? Buffer.alloc(0), headers });
    }
  }
  return { records, next, end: Number(lastStableOffset) };
}
