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

const SPARE_CAPACITY = 6;
/** Up to this many, a loop is quicker than a call into the runtime. */
const FEW_INTS = 16;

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

/** The reverse of `packList`. The list has spare capacity, so that the next few pushes do not copy it. */
export function unpackList(at: number): number[] {
  const { ints } = packed;
  const length = ints[at++]!;
  if (length === 0) return [];
  const list = Array<number>(length + SPARE_CAPACITY);
  for (let i = 0; i < length; i++) list[i] = ints[at + i]!;
  list.length = length;
  return list;
}

/** Moves integers within `packed`. The two ranges must not overlap. */
export function copyInts(to: number, from: number, count: number): void {
  const { ints } = packed;
  if (count > FEW_INTS) ints.copyWithin(to, from, from + count);
  else for (let i = 0; i < count; i++) ints[to + i] = ints[from + i]!;
}

/** The first `count` integers of `packed`. */
export const packedBytes = (count: number): Uint8Array => new Uint8Array(buffer, 0, 4 * count);
