const M = 0x5bd1e995;
const scratch = Buffer.alloc(1024);

/** The partition that Kafka's Java producer picks for an id as the key: murmur2 of its UTF-8, modulo the count. */
export function partitionOf(id: string, partitions: number): number {
  const length = scratch.write(id);
  const whole = length & ~3;
  let hash = 0x9747b28c ^ length;
  for (let at = 0; at < whole; at += 4) {
    const word = Math.imul(scratch.readInt32LE(at), M);
    hash = Math.imul(hash, M) ^ Math.imul(word ^ (word >>> 24), M);
  }
  if (length > whole) hash = Math.imul(hash ^ scratch.readUIntLE(whole, length - whole), M);
  hash = Math.imul(hash ^ (hash >>> 13), M);
  return ((hash ^ (hash >>> 15)) & 0x7fffffff) % partitions;
}
