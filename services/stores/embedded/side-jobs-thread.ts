import { on } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { JOBS } from '../../../jobs/index.js';
import { passOn } from './apply.js';
import { buffersOf, ChangeSet } from './change-set.js';
import { cacheOver, closeFiles, openFiles } from './files.js';
import { openFile } from './folder.js';
import { ParcelOpener } from './parcels.js';
import type { SideJobsSetup, SideReply, SideRequest } from './side-jobs.js';

const { config, side, names } = workerData as SideJobsSetup;
const files = openFiles(config.data, openFile(config.data, 'inbox'));
const rows = cacheOver(files, side, config);
const jobs = JOBS.filter(({ name }) => names.includes(name));
const parcels = new ParcelOpener();

for await (const [request] of on(parentPort!, 'message') as AsyncIterable<[SideRequest]>) {
  if (request === 'close') break;
  if (request === 'collect') {
    // The checkpoint before this one is on disk, and its rows must be read from there from now on.
    files.tables.resetReadTxn();
    const collected = new ChangeSet();
    await rows.collect(collected, side);
    const changes = collected.pack();
    parentPort!.postMessage({ needsCheckpoint: rows.needsCheckpoint, changes } satisfies SideReply, buffersOf(changes));
  } else {
    passOn(jobs, parcels.open(request), rows, config);
    await rows.trim();
    parentPort!.postMessage({ needsCheckpoint: rows.needsCheckpoint } satisfies SideReply);
  }
}
await closeFiles(files);
