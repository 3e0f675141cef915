import { isMainThread } from 'node:worker_threads';
import { JOBS } from '../../../dist/jobs/index.js';

const products = JSON.parse(process.env.TEST_FAULT);

for (const job of JOBS.filter(({ name }) => name in products)) {
  const method = job.onEventsByKey ? 'onEventsByKey' : 'onEvents';
  const original = job[method];
  job[method] = (events, ...rest) => {
    original(events, ...rest);
    if (events.some(({ productId }) => productId === products[job.name]))
      throw new Error(`broken on the ${isMainThread ? 'main' : 'second'} thread`);
  };
}
