import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../../../schema/errors.js';
import { writeCells } from './cells.js';
import type { PackedChanges } from './change-set.js';
import { forEachEntry } from './entries.js';
import { openBytes, openFile, type Bytes } from './folder.js';
import { TABLE_DATABASES } from './table-databases.js';

/** A failed write hands its changes back, so that it can be tried again. */
export type WriteOutcome = { fault: string; changes: PackedChanges } | { fault?: undefined };

const file = openFile((workerData as { folder: string }).folder, 'tables');
const databases = new Map<string, Bytes>(TABLE_DATABASES.map((name) => [name, openBytes(file, name)]));

function write({ cleared, chunks, cells }: PackedChanges): void {
  for (const name of cleared) databases.get(name)!.clearSync();
  for (const { database: name, bytes } of chunks) {
    const database = databases.get(name)!;
    forEachEntry(bytes, (key, value) => (value.length ? database.putSync(key, value) : database.removeSync(key)));
  }
  for (const { database, journals } of cells) writeCells(databases.get(database)!, journals);
}

parentPort!.on('message', (changes: PackedChanges | 'close') => {
  if (changes === 'close') return void file.close().then(() => parentPort!.close());
  try {
    file.transactionSync(() => write(changes));
    parentPort!.postMessage({} satisfies WriteOutcome);
  } catch (error) {
    parentPort!.postMessage({ fault: messageOf(error), changes } satisfies WriteOutcome);
  }
});
