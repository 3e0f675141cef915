import { defineTable, type Table, type TableTraits } from '../../rows/table.js';

type Numbers = Float64Array | Float32Array | Int32Array | Uint16Array;

export const bytesOf = (numbers: Numbers): Uint8Array =>
  new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength);

/** A table whose rows are typed arrays of one length, stored as they lie in memory. */
export function arrayTable<Row extends Numbers>(
  name: string,
  empty: () => Row,
  features?: TableTraits<Row>,
): Table<Row> {
  return defineTable<Row>({
    name,
    empty,
    encode: bytesOf,
    decode(bytes) {
      const row = empty();
      bytesOf(row).set(bytes);
      return row;
    },
    ...features,
  });
}

/** Room for the longest row that is packed through it. Every row's length has a bound. */
const buffer = new ArrayBuffer(1 << 16);
export const packed = {
  bytes: new Uint8Array(buffer),
  ints: new Int32Array(buffer),
  doubles: new Float64Array(buffer),
};

/** Copies the list into `packed` at an offset counted in integers, and returns the offset after it. */
export function packList(list: readonly number[], at: number): number {
  const { ints } = packed;
  ints[at++] = list.length;
  for (let i = 0; i < list.length; i++) ints[at++] = list[i]!;
  return at;
}

/** The reverse of `packList`, into an empty list. */
export function unpackList(list: number[], at: number): number {
  const { ints } = packed;
  for (let left = ints[at++]!; left > 0; left--) list.push(ints[at++]!);
  return at;
}
