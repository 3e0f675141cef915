import type { Kafka } from 'kafkajs';
import { FreshetError } from '../../../schema/errors.js';
import { logger } from '../../platform/logger.js';
import { Fetcher, type FetchedRecord } from './fetcher.js';

const POLL_MS = 5000;
const KEPT_BYTES = 8_000_000;
/** What a record weighs beyond its value, so that many small ones fill a batch too. */
const RECORD_BYTES = 50;

export interface ConsumerRecord<Item> {
  offset: number;
  bytes: number;
  item: Item;
}

/** The records from some offset up to `next`. */
export interface RecordBatch<Item> {
  next: number;
  records: ConsumerRecord<Item>[];
}

/** It must not throw. `place` is `topic/partition`. */
export type Decoder<Item> = (record: FetchedRecord, place: string) => Item;

export const bytesIn = (records: ConsumerRecord<unknown>[]): number =>
  records.reduce((sum, { bytes }) => sum + bytes, 0);

/** One partition, for all the jobs of a process: those that are near one another fetch and decode each record once. */
export class PartitionReader<Item> {
  readonly #tail: Fetcher;
  readonly #backlog: Fetcher;
  readonly #fetching = new Map<number, Promise<void>>();
  #kept: (RecordBatch<Item> & { from: number; bytes: number })[] = [];
  #end = -1;

  constructor(
    kafka: Kafka,
    readonly topic: string,
    readonly partition: number,
    private readonly decode: Decoder<Item>,
  ) {
    this.#tail = new Fetcher(kafka);
    this.#backlog = new Fetcher(kafka);
  }

  /** What follows the offset, up to about `mostBytes`. At the end of the partition it waits a while for more. */
  async read(from: number, mostBytes: number): Promise<RecordBatch<Item>> {
    const batch: RecordBatch<Item> = { next: from, records: [] };
    for (let bytes = 0; bytes < mostBytes;) {
      const { next } = batch;
      let kept = this.#keptAt(next);
      if (!kept && (next === from || next < this.#end)) kept = await this.#fetch(next).then(() => this.#keptAt(next));
      if (!kept) break;
      for (const record of kept.records) if (record.offset >= next) batch.records.push(record);
      batch.next = kept.next;
      bytes += kept.bytes;
    }
    return batch;
  }

  close(): void {
    this.#tail.close();
    this.#backlog.close();
  }

  #keptAt(offset: number) {
    return this.#kept.findLast(({ from, next }) => from <= offset && offset < next);
  }

  #fetch(from: number): Promise<void> {
    let fetching = this.#fetching.get(from);
    if (!fetching) this.#fetching.set(from, (fetching = this.#load(from).finally(() => this.#fetching.delete(from))));
    return fetching;
  }

  async #load(from: number): Promise<void> {
    const { topic, partition } = this;
    const fetched = await (from === this.#end
      ? this.#tail.fetch(topic, partition, from, POLL_MS)
      : this.#backlog.fetch(topic, partition, from));
    const { records: raw, next, end } = fetched ?? (await this.#skipExpired(from));
    this.#end = Math.max(this.#end, end);
    if (next === from) return;
    const records = raw.map((record) => ({
      offset: record.offset,
      bytes: RECORD_BYTES + record.value.length,
      item: this.decode(record, `${topic}/${partition}`),
    }));
    this.#kept.push({ from, next, records, bytes: RECORD_BYTES + bytesIn(records) });
    let bytes = this.#kept.reduce((sum, kept) => sum + kept.bytes, 0);
    while (this.#kept.length > 1 && (bytes > KEPT_BYTES || this.#kept.length > 200)) bytes -= this.#kept.shift()!.bytes;
  }

  async #skipExpired(from: number) {
    const name = `${this.topic}/${this.partition}`;
    const start = (await this.#backlog.offsets(this.topic, 'start'))[this.partition]!;
    if (start <= from) {
      throw new FreshetError(`${name} ends before offset ${from}, so it was made anew: run freshet rebuild`);
    }
    logger.error(`Kafka dropped offsets ${from} to ${start - 1} of ${name} before they were applied`);
    return { records: [], next: start, end: start };
  }
}
