import { createRequire } from 'node:module';
import { decompress as unzstd } from 'fzstd';
import kafkajs from 'kafkajs';

const require = createRequire(import.meta.url);
const snappy = require('snappyjs') as { uncompress(bytes: Buffer): Buffer };
const lz4 = require('lz4js') as { decompress(bytes: Buffer): Uint8Array };

const XERIAL_MAGIC = Buffer.from('\x82SNAPPY\0', 'latin1');
const XERIAL_HEADER_BYTES = 16;

/** Java's producer frames snappy as blocks that each start with their length; librdkafka sends one bare block. */
function unsnappy(bytes: Buffer): Buffer {
  if (!bytes.subarray(0, XERIAL_MAGIC.length).equals(XERIAL_MAGIC)) return snappy.uncompress(bytes);
  const blocks: Buffer[] = [];
  for (let at = XERIAL_HEADER_BYTES; at < bytes.length;) {
    const end = at + 4 + bytes.readUInt32BE(at);
    blocks.push(snappy.uncompress(bytes.subarray(at + 4, end)));
    at = end;
  }
  return Buffer.concat(blocks);
}

/** kafkajs reads only gzip by itself, and one batch in another codec would stop its partition. */
export function registerCodecs(): void {
  const { CompressionCodecs, CompressionTypes } = kafkajs;
  const reading = (expand: (bytes: Buffer) => Uint8Array) => () => ({
    decompress: async (bytes: Buffer) => Buffer.from(expand(bytes)),
  });
  CompressionCodecs[CompressionTypes.Snappy] = reading(unsnappy);
  CompressionCodecs[CompressionTypes.LZ4] = reading((bytes) => lz4.decompress(bytes));
  CompressionCodecs[CompressionTypes.ZSTD] = reading((bytes) => unzstd(bytes));
}
