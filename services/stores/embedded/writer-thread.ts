import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../../../schema/errors.js';
import { writeCells } from './cells.js';
import { buffersOf, type PackedChanges } from './change-set.js';
import { forEachEntry } from './entries.js';
import { openBytes, openFile, type Bytes } from './folder.js';
import { TABLE_DATABASES } from './table-databases.js';

/** The changes go back: to be tried again after a fault, and otherwise to be freed, since this thread seldom collects. */
export interface WriteOutcome {
  fault?: string;
  changes: PackedChanges;
}

const file = openFile((workerData as { folder: string }).folder, 'tables');
const databases = new Map<string, Bytes>(TABLE_DATABASES.map((name) => [name, openBytes(file, name)]));

let scratch = Buffer.alloc(0);

/** The LMDB binding crashes on a value in shared memory. It has stored a value by the time that `putSync` returns. */
function unshared(value: Buffer): Buffer {
  if (value.buffer instanceof ArrayBuffer) return value;
  if (scratch.length < value.length) scratch = Buffer.alloc(2 * value.length);
  scratch.set(value);
  return scratch.subarray(0, value.length);
}

function write({ cleared, chunks, cells }: PackedChanges): void {
  for (const name of cleared) databases.get(name)!.clearSync();
  for (const { database: name, bytes } of chunks) {
    const database = databases.get(name)!;
    forEachEntry(bytes, (key, value) =>
      value.length ? database.putSync(key, unshared(value)) : database.removeSync(key),
    );
  }
  for (const { database, journal } of cells) writeCells(databases.get(database)!, journal);
}

parentPort!.on('message', (changes: PackedChanges | 'close') => {
  if (changes === 'close') return void file.close().then(() => parentPort!.close());
  const outcome: WriteOutcome = { changes };
  try {
    file.transactionSync(() => write(changes));
    changes.cells = [];
  } catch (error) {
    outcome.fault = messageOf(error);
  }
  parentPort!.postMessage(outcome, buffersOf(changes));
});
