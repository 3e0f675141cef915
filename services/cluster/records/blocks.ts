import type { JobEvent, ProductEnrichment, UserEnrichment } from '../../../jobs/job.js';
import { LEVELS } from '../../../schema/actions.js';
import { isControl, type ControlRecord } from '../../../schema/submission.js';
import { isTime, type MiniBatch } from './con-records.js';
import type { FetchedRecord } from '../../storage/kafka/fetcher.js';
import { partitionOf } from '../../storage/kafka/partitioner.js';
import type { Partitioning } from '../../storage/kafka/topics.js';

// What log-import passes on to the other jobs, in the three repartition topics.

const BLOCK_BYTES = 400_000;
/** With this bound, a block fits in a Kafka record whatever the catalogue holds. */
const MOST_ENRICHMENT_BYTES = 400_000;

export type Item = JobEvent | ControlRecord;

export interface BlockHead {
  generation: number;
  /** The partition of `con` that it came from. */
  origin: number;
  /** How many items that origin had sent to this partition before. A job drops the ones that it has seen. */
  first: number;
  /** The import's mini-batch that it belongs to. */
  round?: MiniBatch;
}

export interface Block extends BlockHead {
  items: Item[];
  /** Why the record could not be read. It then has no items, and belongs to no generation. */
  fault?: { time: number; error: string };
}

/** An item with its JSON as the log keeps it, which is made once for the log and all the topics. */
export interface Serialized {
  item: Item;
  json: string;
}

export function serialize(item: Item): Serialized {
  const kept = isControl(item)
    ? item
    : { ...item, level: undefined, streamTime: undefined, product: undefined, user: undefined };
  return { item, json: JSON.stringify(kept) };
}

/** The partition of a repartition topic that an item goes to. `by_user` is partitioned like `con`. */
export function partitionFor(
  partitionBy: Partitioning,
  item: Item,
  origin: number,
  partitions: number,
): number | undefined {
  if (partitionBy === 'none') return 0;
  if (partitionBy === 'user') return origin % partitions;
  return isControl(item) ? undefined : partitionOf(item.productId, partitions);
}

const enrichmentJsons = new WeakMap<object, string>();

function jsonOf(enrichment: ProductEnrichment | UserEnrichment): string {
  let json = enrichmentJsons.get(enrichment);
  if (json) return json;
  const half = (_: string, value: unknown) => (Array.isArray(value) ? value.slice(0, value.length >> 1) : value);
  for (json = JSON.stringify(enrichment); Buffer.byteLength(json) > MOST_ENRICHMENT_BYTES;)
    json = JSON.stringify(JSON.parse(json), half);
  enrichmentJsons.set(enrichment, json);
  return json;
}

/** At least one block. Each has its enrichments once, and its events point to them. */
export function encodeBlocks(head: BlockHead, all: readonly Serialized[]): Buffer[] {
  const blocks: Buffer[] = [];
  let at = 0;
  do {
    const first = head.first + at;
    const places = new Map<ProductEnrichment | UserEnrichment, number>();
    const rows: string[] = [];
    let bytes = 0;
    const placeOf = (enrichment: ProductEnrichment | UserEnrichment | undefined) => {
      if (!enrichment) return 0;
      if (!places.has(enrichment)) bytes += Buffer.byteLength(jsonOf(enrichment));
      return places.get(enrichment) ?? places.set(enrichment, places.size + 1).size;
    };
    while (at < all.length && bytes < BLOCK_BYTES) {
      const { item, json } = all[at++]!;
      rows.push(
        isControl(item) ? `[${json}]` : `[${json},${item.streamTime},${placeOf(item.product)},${placeOf(item.user)}]`,
      );
      bytes += Buffer.byteLength(json) + 30;
    }
    const round = head.round && { ...head.round, closes: head.round.closes && at === all.length };
    const enrichments = [...places.keys()].map(jsonOf);
    blocks.push(Buffer.from(`[${JSON.stringify({ ...head, first, round })},[${enrichments.join()}],[${rows.join()}]]`));
  } while (at < all.length);
  return blocks;
}

type Row = [item: Item, streamTime: number, product: number, user: number];

/** Never fails. The fault quotes nothing of the record, which may name a user. */
export function readBlock({ value, offset, time }: FetchedRecord, place: string): Block {
  try {
    return decodeBlock(value);
  } catch {
    const fault = { time, error: `kafka ${place}@${offset} is not a record that Freshet wrote` };
    return { generation: -1, origin: -1, first: 0, items: [], fault };
  }
}

function decodeBlock(value: Buffer): Block {
  const [head, enrichments, rows] = JSON.parse(value.toString()) as [BlockHead, ProductEnrichment[], Row[]];
  const items = rows.map(([item, streamTime, product, user]) => {
    if (isControl(item)) return item;
    item.streamTime = streamTime;
    item.level = LEVELS[item.action];
    item.product = product ? enrichments[product - 1] : undefined;
    item.user = user ? enrichments[user - 1] : undefined;
    return item;
  });
  const { generation, origin, first, round } = head;
  const isSound = [generation, origin, first].every(Number.isSafeInteger) && items.every(({ time }) => isTime(time));
  if (!isSound) throw new TypeError('not a block');
  return { generation, origin, first, round, items };
}
