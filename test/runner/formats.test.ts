import { createRequire } from 'node:module';
import fc from 'fast-check';
import kafkajs from 'kafkajs';
import { expect, it } from 'vitest';
import { LEVELS } from '../../schema/actions.js';
import { encodeSubmission, readConRecord } from '../../services/cluster/records/con-records.js';
import { readReply, ThriftCall } from '../../services/storage/hbase/thrift.js';
import { registerCodecs } from '../../services/storage/kafka/codecs.js';
import { partitionOf } from '../../services/storage/kafka/partitioner.js';
import { encodeBlocks, readBlock, serialize } from '../../services/cluster/records/blocks.js';

// The cluster's own formats, which need no server.

const check = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 150 });
const id = fc.string({ unit: 'binary', minLength: 1, maxLength: 20 });
const event = fc.record({ userId: id, productId: id, action: fc.constantFrom(...Object.keys(LEVELS)), time: fc.nat() });
const producer = { freshet: Buffer.from('{"writer":"w","serial":1,"events":1}') };

it("picks the partition that Kafka's default partitioner does", () => {
  const theirs = kafkajs.Partitioners.DefaultPartitioner();
  check(id, fc.integer({ min: 1, max: 64 }), (key, count) => {
    const partitionMetadata = Array.from({ length: count }, () => ({ leader: 0 }));
    expect(partitionOf(key, count)).toBe(theirs({ topic: 't', partitionMetadata, message: { key } }));
  });
});

it("reads snappy without Java's framing, as librdkafka sends it", async () => {
  registerCodecs();
  const text = Buffer.from('u,p,1700000000,1'.repeat(99));
  const packed = createRequire(import.meta.url)('snappyjs').compress(text);
  expect(await kafkajs.CompressionCodecs[kafkajs.CompressionTypes.Snappy]().decompress(packed)).toEqual(text);
});

it('reads back the Thrift values that it writes', () => {
  check(
    fc.array(fc.tuple(fc.string({ unit: 'binary', size: 'large' }), fc.integer(), fc.maxSafeNat(), fc.boolean())),
    (rows) => {
      const call = new ThriftCall('echo');
      call.structs(0, rows, ([text, small, large, flag]) =>
        call.binary(1, text).i32(2, small).i64(3, large).bool(4, flag),
      );
      const read = readReply(call.bytes().subarray(4));
      expect(read.map(([, text, ...rest]) => [String(text), ...rest])).toEqual(rows);
    },
  );
});

it('turns any record of con into events or one rejection', () => {
  const value = fc.oneof(fc.uint8Array(), fc.json(), fc.string()).map((content) => Buffer.from(content));
  check(value, fc.constantFrom({}, producer, { freshet: Buffer.from('{') }), (bytes, headers) => {
    const { events, rejections } = readConRecord({ offset: 7, time: 1, value: bytes, headers }, 'con/0');
    expect(rejections.map(({ origin }) => origin)).toEqual(events.length ? [] : ['kafka con/0@7']);
  });
});

it('reads back a submission', () => {
  check(fc.array(event), (events) => {
    const [{ value }] = encodeSubmission({ arrivedAt: 5, events, rejections: [], controls: [] });
    expect(readConRecord({ offset: 0, time: 9, value, headers: producer }, 'con/0')).toMatchObject({
      arrivedAt: 5,
      events,
    });
  });
});

it('passes events and control records on whole and in order, in blocks that Kafka takes', () => {
  const product = fc.constantFrom(
    undefined,
    { tags: ['a=b'] },
    { tags: ['商'.repeat(100_000)] },
    { tags: ['é'.repeat(100_000)] },
  );
  const jobEvent = fc
    .tuple(event, product, fc.constantFrom(undefined, { tags: ['sex=male'] }), fc.nat())
    .map(([one, product, user, streamTime]) => ({ ...one, product, user, streamTime, level: LEVELS[one.action] }));
  const control = id.map((userId) => ({ kind: 'erasure', userId, time: 1 }));
  check(fc.array(fc.oneof(jobEvent, control)), (items) => {
    const values = encodeBlocks({ generation: 0, origin: 1, first: 40 }, items.map(serialize));
    const read = [];
    for (const value of values) {
      const block = readBlock({ value }, 'by_user/0');
      expect([block.first, value.length < 900_000]).toEqual([40 + read.length, true]);
      read.push(...block.items);
    }
    expect(read).toEqual(items);
  });
});

it("turns any other record of a job's topic into a fault", () => {
  const near = fc.constantFrom('[{},[],[]]', '[{"generation":0,"origin":0,"first":0},[],[[{"kind":"alias"}]]]');
  check(fc.oneof(fc.uint8Array(), fc.json(), near), (content) => {
    expect(readBlock({ offset: 7, time: 1, value: Buffer.from(content) }, 'by_user/0')).toMatchObject({
      items: [],
      fault: { time: 1, error: expect.stringContaining('by_user/0@7') },
    });
  });
});
