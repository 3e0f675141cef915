// LMDB orders keys by their bytes, so text sorts as UTF-8 and numbers are written big-endian.

export const textKey = (text: string): Buffer => Buffer.from(text);

export function numberKey(number: number): Buffer {
  const key = Buffer.allocUnsafe(8);
  key.writeDoubleBE(number);
  return key;
}

export const keyNumber = (key: Buffer): number => key.readDoubleBE(0);

export const rowKey = (table: string, key: string): Buffer => textKey(`${table}:${key}`);

/** A prefix for what is filed under an id. It ends in a byte that UTF-8 never holds, so no id's is the start of another's. */
export const under = (id: string): Buffer => Buffer.concat([textKey(id), Buffer.of(0xff)]);

/** The range of keys that are this prefix followed by text. */
export const startingWith = (prefix: Buffer) => ({ start: prefix, end: under(prefix.toString()) });
