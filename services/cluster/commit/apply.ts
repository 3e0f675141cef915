import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Job } from '../../../jobs/job.js';
import type { Message } from '../../../jobs/messages.js';
import { runJob, type Item } from '../../../jobs/runner/run-jobs.js';
import { jobStep, type Step } from '../../../jobs/runner/steps.js';
import type { Config } from '../../../schema/config/index.js';
import { reportFailedBatch } from '../../platform/metrics.js';
import { JobError, type RowCache } from './row-cache.js';

/** Adds the step to the batch in hand, or else the steps that take its place. */
export async function applyStep<Result>(cache: RowCache, step: Step<Result>, isWhole = true): Promise<Result[]> {
  try {
    return [await cache.apply(step.run)];
  } catch (error) {
    if (!(error instanceof JobError && step.instead)) throw error;
    if (isWhole) reportFailedBatch(step.job, error.cause);
    // A batch may hold thousands of bad records, and heartbeats must go on meanwhile.
    await nextTurn();
    let results: Result[] = [];
    for (const part of step.instead(error.cause)) results = results.concat(await applyStep(cache, part, false));
    return results;
  }
}

/** Runs one of the jobs that follow log-import, and gives the messages that it sent. */
export async function applyJob(job: Job, items: Item[], cache: RowCache, config: Config): Promise<Message[]> {
  const step = jobStep(job.name, items, (some, rows) => runJob(job, some, rows, config));
  return (await applyStep(cache, step)).flat();
}
