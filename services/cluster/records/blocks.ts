import type { JobEvent, ProductEnrichment, UserEnrichment } from '../../../jobs/job.js';
import { isMessage } from '../../../jobs/messages.js';
import type { Item } from '../../../jobs/runner/run-jobs.js';
import { LEVELS } from '../../../schema/actions.js';
import { isControl } from '../../../schema/submission.js';
import { isTime, type MiniBatch } from './con-records.js';
import type { FetchedRecord } from '../../storage/kafka/fetcher.js';

// What log-import passes on to the other jobs, and those to each other, in the repartition topics.

const BLOCK_BYTES = 400_000;
/** With this bound, a block fits in a Kafka record whatever the catalogue holds. */
const MOST_ENRICHMENT_BYTES = 400_000;

export const isEvent = (item: Item): item is JobEvent => !isControl(item) && !isMessage(item);

export interface BlockHead {
  generation: number;
  /** The partition of `con` that it came from, or the task. */
  origin: number | string;
  /** How many items that origin had sent to this partition before. A job drops the ones that it has seen. */
  first: number;
  /** The import's mini-batch that it belongs to. */
  round?: MiniBatch;
}

export interface Block extends BlockHead {
  items: Item[];
  /** Format 1 wrote it, so the orders job was not given its purchases. */
  isOfFormat1?: boolean;
  /** Why the record could not be read. It then has no items, and belongs to no generation. */
  fault?: { time: number; error: string };
}

/** An item with its JSON as the log keeps it, which is made once for the log and all the topics. */
export interface Serialized {
  item: Item;
  json: string;
}

export function serialize(item: Item): Serialized {
  const kept = isEvent(item)
    ? { ...item, level: undefined, streamTime: undefined, product: undefined, user: undefined }
    : item;
  return { item, json: JSON.stringify(kept) };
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
        !isEvent(item) ? `[${json}]` : `[${json},${item.streamTime},${placeOf(item.product)},${placeOf(item.user)}]`,
      );
      bytes += Buffer.byteLength(json) + 30;
    }
    const round = head.round && { ...head.round, closes: head.round.closes && at === all.length };
    const enrichments = [...places.keys()].map(jsonOf);
    blocks.push(
      Buffer.from(`[${JSON.stringify({ ...head, first, round, format: 2 })},[${enrichments.join()}],[${rows.join()}]]`),
    );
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
  const [head, enrichments, rows] = JSON.parse(value.toString()) as [
    BlockHead & { format?: number },
    ProductEnrichment[],
    Row[],
  ];
  const items = rows.map(([item, streamTime, product, user]) => {
    if (!isEvent(item)) return item;
    item.streamTime = streamTime;
    item.level = LEVELS[item.action];
    item.product = product ? enrichments[product - 1] : undefined;
    item.user = user ? enrichments[user - 1] : undefined;
    return item;
  });
  const { generation, origin, first, round } = head;
  const numbers = [generation, first, typeof origin === 'string' ? 0 : origin];
  const isSound = numbers.every(Number.isSafeInteger) && items.every(({ time }) => isTime(time));
  if (!isSound) throw new TypeError('not a block');
  return { generation, origin, first, round, items, isOfFormat1: !head.format };
}
