import { open, type Database, type RootDatabase } from 'lmdb';
import { FreshetError, messageOf, UnavailableError } from '../../../schema/errors.js';

export type Bytes = Database<Buffer, Buffer>;

/** Address space, not disk: reserving it means that the map never moves under another thread. */
const MAP_BYTES = process.platform === 'win32' ? undefined : 2 ** 37;

/** The dictionary is part of the format. It is tiny because LZ4 loads it anew for each value. */
const COMPRESSION = { threshold: 256, dictionary: Buffer.from('[["category=",""') };

/** A commit is on disk by the time it returns. Batching by event turn is off: on a full disk it ends the process. */
export function openLmdb(path: string): RootDatabase {
  try {
    return open({ path, mapSize: MAP_BYTES, overlappingSync: false, eventTurnBatching: false });
  } catch (error) {
    throw new FreshetError(`cannot open ${path}: ${messageOf(error)}`);
  }
}

export const openBytes = (file: RootDatabase, name: string): Bytes =>
  file.openDB({ name, keyEncoding: 'binary', encoding: 'binary', compression: COMPRESSION });

export const openJson = <Value>(file: RootDatabase, name: string): Database<Value, Buffer> =>
  file.openDB({ name, keyEncoding: 'binary', encoding: 'json' });

/** The value, good until the next read. LMDB overwrites its buffer's `length`, which native code does not honour. */
export function borrow(database: Bytes, key: Buffer): Buffer | undefined {
  const lent = database.getBinaryFast(key);
  return lent?.subarray(0, lent.length);
}

/** Waits for a write, and turns a failed commit, such as on a full disk, into an UnavailableError. */
export async function committed<Result>(write: Promise<Result>): Promise<Result> {
  try {
    return await write;
  } catch (error) {
    const { commitError } = error as { commitError?: Promise<never> };
    if (!commitError) throw error;
    throw new UnavailableError('the embedded store', await commitError.catch(messageOf));
  }
}
