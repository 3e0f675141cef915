import { isUtf8 } from 'node:buffer';
import { LEVELS } from '../../../schema/actions.js';
import { readEventText, rejectionOf } from '../../../schema/event-forms.js';
import type { Rejection, ShopEvent } from '../../../schema/event.js';
import { idFault } from '../../../schema/id.js';
import {
  fromStored,
  SUBMISSION_LISTS,
  toStored,
  type ControlRecord,
  type Submission,
} from '../../../schema/submission.js';
import type { FetchedRecord } from '../../storage/kafka/fetcher.js';
import { partitionOf } from '../../storage/kafka/partitioner.js';
import { MOST_RECORD_BYTES, type ProducerRecord } from '../../storage/kafka/sender.js';
import { cutByWeight } from '../../storage/calls/merged-calls.js';

// The records of the topic `con`. Another producer's holds one event. One of Freshet's own holds a submission, and has
// the header `freshet` with its ProducerHeader.

const MOST_FOREIGN_BYTES = 100_000;

/** A step of a bulk import, spread over so many partitions. `closes` marks its last record in this one. */
export interface MiniBatch {
  id: string;
  partitions: number;
  closes: boolean;
}

export interface ProducerHeader {
  /** A process, or the number of the partition that passed the record on. */
  writer: string | number;
  /** Rises with each of the writer's records, so that one appended twice is known. */
  serial: number;
  events: number;
  /** The import's mini-batch that it belongs to. */
  round?: MiniBatch;
}

export interface ConRecord extends Required<Submission> {
  producer?: ProducerHeader;
  appendedAt: number;
}

type Part = ShopEvent | Rejection | ControlRecord;

const emptySubmission = (arrivedAt: number) => ({ arrivedAt, events: [], rejections: [], controls: [] });

/** Each partition's share of a submission. Input that names no user goes to `anyPartition`. */
export function splitByPartition(submission: Submission, partitions: number, anyPartition: number) {
  const shares = new Map<number, Required<Submission>>();
  for (const list of SUBMISSION_LISTS) {
    for (const part of submission[list] ?? []) {
      const partition = part.userId ? partitionOf(part.userId, partitions) : anyPartition;
      if (!shares.has(partition)) shares.set(partition, emptySubmission(submission.arrivedAt));
      (shares.get(partition)![list] as Part[]).push(part);
    }
  }
  return shares;
}

/** The values of the records that carry a submission, each small enough for Kafka. */
export function encodeSubmission(submission: Required<Submission>): { value: Buffer; events: number }[] {
  const whole = Buffer.from(JSON.stringify(toStored(submission)));
  if (whole.length <= MOST_RECORD_BYTES) return [{ value: whole, events: submission.events.length }];
  const bytesOf = (part: Part) => Buffer.byteLength(JSON.stringify(part)) + 1;
  return SUBMISSION_LISTS.flatMap((list) =>
    cutByWeight<Part>(submission[list], bytesOf, MOST_RECORD_BYTES).map(({ items }) => ({
      value: Buffer.from(JSON.stringify(toStored({ ...emptySubmission(submission.arrivedAt), [list]: items }))),
      events: list === 'events' ? items.length : 0,
    })),
  );
}

export const headersOf = (producer: ProducerHeader): ProducerRecord['headers'] => ({
  freshet: JSON.stringify(producer),
});

export function producerOf({ headers }: FetchedRecord): ProducerHeader | undefined {
  try {
    const producer = headers.freshet && (JSON.parse(headers.freshet.toString()) as ProducerHeader);
    return producer && Number.isFinite(producer.serial) && Number.isFinite(producer.events) ? producer : undefined;
  } catch {
    return undefined;
  }
}

/** Never fails: what cannot be read becomes a rejection. */
export function readConRecord(record: FetchedRecord, place: string): ConRecord {
  const { value, time } = record;
  const producer = producerOf(record);
  const empty = { ...emptySubmission(time), appendedAt: time };
  const text = value.toString();
  const refuse = (reason: string): ConRecord => ({
    ...empty,
    rejections: [rejectionOf(text, reason, `kafka ${place}@${record.offset}`)],
  });
  if (producer) {
    const submission = readSubmission(text);
    return submission
      ? { ...submission, producer, appendedAt: time }
      : refuse('has the header "freshet", but Freshet did not write it');
  }
  if (value.length > MOST_FOREIGN_BYTES) return refuse(`the record is over ${MOST_FOREIGN_BYTES} bytes`);
  if (!isUtf8(value)) return refuse('the record is not UTF-8 text');
  const { events, reason } = readEventText(text, time);
  return events ? { ...empty, events } : refuse(reason);
}

/** One that a Date can hold. */
export const isTime = (time: number): boolean => Number.isFinite(time) && Math.abs(time) <= 8.64e15;
const isId = (id: unknown) => typeof id === 'string' && !idFault(id);
const isEvent = ({ userId, productId, action, time }: ShopEvent) =>
  isId(userId) && isId(productId) && Object.hasOwn(LEVELS, action) && Number.isInteger(time) && isTime(time);

/** Its events were checked by their writer. This only keeps a damaged record from stopping the partition. */
function readSubmission(text: string): Required<Submission> | undefined {
  try {
    const { arrivedAt, events, rejections, controls } = fromStored(JSON.parse(text)) as Required<Submission>;
    const isSound =
      Number.isSafeInteger(arrivedAt) &&
      events.every(isEvent) &&
      rejections.every(({ reason }) => typeof reason === 'string') &&
      controls.every(({ userId, time }) => typeof userId === 'string' && isTime(time));
    return isSound ? { arrivedAt, events, rejections, controls } : undefined;
  } catch {
    return undefined;
  }
}
