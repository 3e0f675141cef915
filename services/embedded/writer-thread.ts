import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../../schema/errors.js';
import { buffersOf, type PackedChanges } from './change-set.js';
import { writeAtOnce, writeInSteps } from './checkpoint.js';
import { openFile } from './folder.js';
import { openTableDatabases } from './table-databases.js';

export interface WriteOrder {
  changes: PackedChanges;
  inSteps: boolean;
}

/** The changes go back: to be tried again after a fault, and otherwise to be freed, since this thread seldom collects. */
export interface WriteOutcome {
  fault?: string;
  changes: PackedChanges;
}

const { folder } = workerData as { folder: string };
const tables = openFile(folder, 'tables');
const file = { folder, tables, databases: openTableDatabases(tables) };

parentPort!.on('message', (order: WriteOrder | 'close') => {
  if (order === 'close') return void tables.close().then(() => parentPort!.close());
  const { changes, inSteps } = order;
  const outcome: WriteOutcome = { changes };
  try {
    (inSteps ? writeInSteps : writeAtOnce)(file, changes);
    changes.cells = [];
  } catch (error) {
    outcome.fault = messageOf(error);
  }
  parentPort!.postMessage(outcome, buffersOf(changes));
});
