import { accessSync, constants, existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { open, type Database, type RootDatabase } from 'lmdb';
import { FreshetError, messageOf } from '../../schema/errors.js';

export const FORMAT = 1;
export const STAMP_FILE = 'store.json';
/** Present while a restore is under way, and after one that was cut short. */
export const RESTORING_FILE = 'restoring';

/** Each is an LMDB file with its own writer, so a long checkpoint never holds up an acknowledgement. */
export type StoreFile = 'inbox' | 'catalogue' | 'tables' | 'similarity';

export type Bytes = Database<Buffer, Buffer>;

/** Address space, not disk: reserving it means that the map never moves under another thread. */
const MAP_BYTES = process.platform === 'win32' ? undefined : 2 ** 37;

/** The dictionary is part of the format. It is tiny because LZ4 loads it anew for each value. */
const COMPRESSION = { threshold: 256, dictionary: Buffer.from('[["category=",""') };

export const filePath = (folder: string, file: StoreFile): string => join(folder, `${file}.mdb`);

/** Makes the folder if need be, and refuses one that this version cannot use. */
export function prepareFolder(folder: string): void {
  makeWritable(folder);
  if (existsSync(join(folder, RESTORING_FILE))) {
    throw new FreshetError(`a restore into ${folder} was cut short: run "freshet restore" again`);
  }
  if (existsSync(join(folder, STAMP_FILE))) checkFormat(folder);
  else writeStamp(folder);
}

export function makeWritable(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw cannotWrite(folder, error);
  }
}

export function writeStamp(folder: string): void {
  const draft = join(folder, `${STAMP_FILE}.${process.pid}`);
  try {
    writeFileSync(draft, `${JSON.stringify({ format: FORMAT })}\n`, { flush: true });
    renameSync(draft, join(folder, STAMP_FILE));
  } catch (error) {
    throw cannotWrite(folder, error);
  }
}

export function checkFormat(folder: string): void {
  let format: unknown;
  try {
    format = (JSON.parse(readFileSync(join(folder, STAMP_FILE), 'utf8')) as { format: unknown }).format;
  } catch (error) {
    throw new FreshetError(`${folder} is not a Freshet store: cannot read ${STAMP_FILE}: ${messageOf(error)}`);
  }
  if (format === FORMAT) return;
  throw new FreshetError(
    `the store in ${folder} has format ${String(format)}, and this Freshet reads format ${FORMAT}: use a newer Freshet`,
  );
}

const cannotWrite = (folder: string, error: unknown) =>
  new FreshetError(`cannot write to the folder ${folder}: ${messageOf(error)}`);

/** A commit is on disk by the time it returns. Batching by event turn is off: on a full disk it ends the process. */
export function openFile(folder: string, file: StoreFile): RootDatabase {
  try {
    return open({ path: filePath(folder, file), mapSize: MAP_BYTES, overlappingSync: false, eventTurnBatching: false });
  } catch (error) {
    throw new FreshetError(`cannot open ${filePath(folder, file)}: ${messageOf(error)}`);
  }
}

export const openBytes = (file: RootDatabase, name: string): Bytes =>
  file.openDB({ name, keyEncoding: 'binary', encoding: 'binary', compression: COMPRESSION });

export const openJson = <Value>(file: RootDatabase, name: string): Database<Value, Buffer> =>
  file.openDB({ name, keyEncoding: 'binary', encoding: 'json' });
