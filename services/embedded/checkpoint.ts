import { FreshetError, messageOf } from '../../schema/errors.js';
import { writeCells } from './cells.js';
import type { PackedChanges } from './change-set.js';
import { entriesOf } from './entries.js';
import type { StoreFiles } from './files.js';
import { dropPending, hasPending, readPending, savePending } from './pending-checkpoint.js';
import type { TableDatabases } from './table-databases.js';

export type TableFile = Pick<StoreFiles, 'folder' | 'tables' | 'databases'>;

/** LMDB holds a transaction's pages in memory, in a sorted array whose upkeep grows with the square of their number. */
const STEP_WRITES = 20_000;

export function writeAtOnce({ tables, databases }: TableFile, changes: PackedChanges): void {
  const writes = writesOf(databases, changes);
  tables.transactionSync(() => advance(writes, Infinity));
}

/** As all or nothing as `writeAtOnce`, but only once `finishPending` has run. Meanwhile a reader may see a part. */
export function writeInSteps(file: TableFile, changes: PackedChanges): void {
  savePending(file.folder, changes);
  commitSteps(file, changes);
  dropPending(file.folder);
}

/** For the store's owner, before it reads. Every change is an absolute value, so making one twice does no harm. */
export function finishPending(file: TableFile): void {
  try {
    if (hasPending(file.folder)) commitSteps(file, readPending(file.folder));
    dropPending(file.folder);
  } catch (error) {
    throw new FreshetError(`cannot finish the last checkpoint of an import in ${file.folder}: ${messageOf(error)}`);
  }
}

function commitSteps({ tables, databases }: TableFile, changes: PackedChanges): void {
  const writes = writesOf(databases, changes);
  for (let isDone = false; !isDone;) isDone = tables.transactionSync(() => advance(writes, STEP_WRITES));
}

/** Returns whether the last write has been made. */
function advance(writes: Generator<void>, most: number): boolean {
  for (let made = 0; made < most; made++) if (writes.next().done) return true;
  return false;
}

function* writesOf(databases: TableDatabases, { cleared, chunks, cells }: PackedChanges): Generator<void> {
  const named = (name: string) => databases[name as keyof TableDatabases];
  for (const name of cleared) named(name).clearSync();
  for (const { database: name, bytes } of chunks) {
    const database = named(name);
    for (const [key, value] of entriesOf(bytes)) {
      if (value.length) database.putSync(key, unshared(value));
      else database.removeSync(key);
      yield;
    }
  }
  for (const { database, journal } of cells) yield* writeCells(named(database), journal);
}

let scratch = Buffer.alloc(0);

/** The LMDB binding crashes on a value in shared memory. It has stored a value by the time that `putSync` returns. */
function unshared(value: Buffer): Buffer {
  if (value.buffer instanceof ArrayBuffer) return value;
  if (scratch.length < value.length) scratch = Buffer.alloc(2 * value.length);
  scratch.set(value);
  return scratch.subarray(0, value.length);
}
