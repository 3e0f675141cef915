import { parentPort, workerData } from 'node:worker_threads';
import { JOBS } from '../../../jobs/index.js';
import { messageOf } from '../../../schema/errors.js';
import { logger } from '../../platform/logger.js';
import { atOnce } from '../../platform/turns.js';
import { SegmentStore } from '../../storage/segments/segment-store.js';
import { JobRunner } from '../state/job-runner.js';
import { RowCache } from '../state/row-cache.js';
import { BatchCodec, WIDTH } from './batch-codec.js';
import type { ThreadReply, ThreadRequest, ThreadSetup } from './job-thread.js';

const { config, jobNames, folder, state, cacheBytes } = workerData as ThreadSetup;
logger.level = config.logLevel;
const rows = new RowCache(new SegmentStore(folder, state), cacheBytes);
const runner = new JobRunner(rows, config);
const jobs = JOBS.filter(({ name }) => jobNames.includes(name));
const codec = new BatchCodec();

function answer(request: ThreadRequest): ThreadReply {
  if (request !== 'flush') {
    codec.follow(request);
    const [users, products] = codec.bytes;
    rows.mostBytes = Math.max(cacheBytes / 4, cacheBytes - users - products);
    const decode = codec.decoder(request);
    runner.runEncoded(() => runner.run(jobs, decode()), request.numbers.length / WIDTH);
  }
  try {
    atOnce(rows.spill());
    if (request === 'flush' || runner.keptBytes > cacheBytes / 3) atOnce(runner.flush());
  } catch (error) {
    return { fault: messageOf(error) };
  }
  return request === 'flush' ? { written: rows.store.share('written') } : {};
}

parentPort!.on('message', (request: ThreadRequest) => parentPort!.postMessage(answer(request)));
