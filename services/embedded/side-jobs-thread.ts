import { on } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { JOBS } from '../../jobs/index.js';
import { passOn } from './apply.js';
import { buffersOf, ChangeSet } from './change-set.js';
import { cacheOver, closeFiles, openFiles } from './files.js';
import { openFile } from './folder.js';
import { Parcels } from './parcels.js';
import type { SideJobsSetup, SideReply, SideRequest } from './side-jobs.js';

const { config, side, names } = workerData as SideJobsSetup;
const files = openFiles(config.data, openFile(config.data, 'inbox'));
const rows = cacheOver(files, side, config, 'scattered');
const jobs = JOBS.filter(({ name }) => names.includes(name));
const parcels = new Parcels();

for await (const [request] of on(parentPort!, 'message') as AsyncIterable<[SideRequest]>) {
  if (request === 'close') break;
  let changes: SideReply['changes'];
  if (request === 'collect') {
    const collected = new ChangeSet();
    await rows.collect(collected, side);
    changes = collected.pack();
  } else if (request === 'reclaim') {
    files.tables.resetReadTxn();
    rows.reclaim();
  } else {
    passOn(jobs, parcels.open(request), rows, config);
    rows.trimAtOnce();
  }
  const reply: SideReply = { needsCheckpoint: rows.needsCheckpoint, changes };
  parentPort!.postMessage(reply, changes ? buffersOf(changes) : []);
}
await closeFiles(files);
