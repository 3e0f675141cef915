const FILTER_CLASS = 'org.apache.hadoop.hbase.filter.ColumnPaginationFilter';

const varint = (value: number): number[] => (value < 128 ? [value] : [(value & 127) | 128, ...varint(value >>> 7)]);
const bytesField = (field: number, bytes: Uint8Array | number[]) => [field * 8 + 2, ...varint(bytes.length), ...bytes];

/** A ColumnPaginationFilter as protobuf (HBase's Filter.proto). Unlike the filter language, that needs no quoting. */
export function pageFilter({ from, limit }: { from: string; limit: number }): Buffer {
  const filter = [1 * 8, ...varint(limit), ...bytesField(3, Buffer.from(from))];
  return Buffer.from([...bytesField(1, Buffer.from(FILTER_CLASS)), ...bytesField(2, filter)]);
}
