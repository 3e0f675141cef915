import type { RowKey } from '../../jobs/rows/table.js';

// LMDB orders keys by their bytes, so text sorts as UTF-8 and numbers are written big-endian.

export const MAX_KEY_BYTES = 1024;

export const textKey = (text: string): Buffer => Buffer.from(text);

export function numberKey(number: number): Buffer {
  const key = Buffer.allocUnsafe(8);
  key.writeDoubleBE(number);
  return key;
}

export const keyNumber = (key: Buffer): number => key.readDoubleBE(0);

/** Writes the table's name, a colon and the key. Returns where it ended. */
export function writeRowKey(into: Buffer, at: number, table: string, key: RowKey): number {
  at = writeText(into, at, table);
  into[at++] = 0x3a;
  return typeof key === 'number' ? into.writeDoubleBE(key, at) : writeText(into, at, key);
}

export const rowKey = (table: string, key: string): Buffer => textKey(`${table}:${key}`);

/** Short ASCII is copied by hand, which saves a call into native code. */
function writeText(into: Buffer, at: number, text: string): number {
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit > 0x7f) return at + into.write(text, at);
    into[at + i] = unit;
  }
  return at + text.length;
}

/** A prefix for what is filed under an id. It ends in a byte that UTF-8 never holds, so no id's is the start of another's. */
export const under = (id: string): Buffer => Buffer.concat([textKey(id), Buffer.of(0xff)]);

/** The range of keys that are this prefix followed by text. */
export const startingWith = (prefix: Buffer) => ({ start: prefix, end: Buffer.concat([prefix, Buffer.of(0xff)]) });
