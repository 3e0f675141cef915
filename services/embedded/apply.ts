import { JOBS, LOG_IMPORT } from '../../jobs/index.js';
import { importLog, type Facts, type Imported } from '../../jobs/log-import/job.js';
import type { Rows } from '../../jobs/rows/rows.js';
import type { Job } from '../../jobs/runner/job.js';
import { runJob } from '../../jobs/runner/run-jobs.js';
import type { Config } from '../../schema/config/index.js';
import type { Submission } from '../../schema/submission.js';
import { logger } from '../platform/logger.js';
import { jobErrors, jobEvents } from '../platform/metrics.js';
import type { Batch } from './parcels.js';

/** Runs every job over submissions that came together. Returns what log-import made of each. */
export function applyAll(
  submissions: Submission[],
  rows: Rows,
  config: Config,
  facts: Facts,
  toJobs = (batch: Batch) => passOn(JOBS, batch, rows, config),
): Imported[] {
  const results = submissions.map((submission) => importLog(submission, rows, config, facts));
  let events: Batch['events'] = [];
  for (const [i, result] of results.entries()) {
    events = events.length ? events.concat(result.events) : result.events;
    if (result.notices.length === 0 && i < results.length - 1) continue;
    jobEvents.inc({ job: LOG_IMPORT }, events.length);
    toJobs({ events, notices: result.notices });
    events = [];
  }
  return results;
}

export function passOn(jobs: readonly Job[], batch: Batch, rows: Rows, config: Config): void {
  for (const job of jobs) {
    guarded(job, () => {
      runJob(job, batch, rows, config);
      jobEvents.inc({ job: job.name }, batch.events.length);
    });
  }
}

/** A job that throws has a bug. The others go on and the log keeps the events, so a rebuild can mend its tables. */
export function guarded({ name }: Job, work: () => void): void {
  try {
    work();
  } catch (error) {
    jobErrors.inc({ job: name });
    logger.error({ err: error, job: name }, 'a job failed on a batch; "freshet rebuild" derives its tables again');
  }
}
