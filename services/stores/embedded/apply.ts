import { JOBS, LOG_IMPORT } from '../../../jobs/index.js';
import { importLog, type Facts, type Imported } from '../../../jobs/log-import/job.js';
import type { Rows } from '../../../jobs/rows/rows.js';
import type { Job } from '../../../jobs/runner/job.js';
import { runJob } from '../../../jobs/runner/run-jobs.js';
import type { Config } from '../../../schema/config/index.js';
import type { Submission } from '../../../schema/submission.js';
import { logger } from '../../logger.js';
import { jobErrors, jobEvents } from '../../metrics.js';
import type { Batch } from './parcels.js';
import type { SideJobs } from './side-jobs.js';

/** Runs every job over submissions that came together. Returns what log-import made of each. */
export function applyAll(
  submissions: Submission[],
  rows: Rows,
  config: Config,
  facts: Facts,
  aside?: SideJobs,
): Imported[] {
  const jobs = aside ? JOBS.filter(({ name }) => !aside.names.includes(name)) : JOBS;
  const results = submissions.map((submission) => importLog(submission, rows, config, facts));
  let events: Batch['events'] = [];
  for (const [i, result] of results.entries()) {
    events = events.length ? events.concat(result.events) : result.events;
    if (result.notices.length === 0 && i < results.length - 1) continue;
    const batch = { events, notices: result.notices };
    jobEvents.inc({ job: LOG_IMPORT }, events.length);
    aside?.send(batch);
    passOn(jobs, batch, rows, config);
    events = [];
  }
  return results;
}

/** A job that throws has a bug. The others go on and the log keeps the events, so a rebuild can mend its tables. */
export function passOn(jobs: readonly Job[], batch: Batch, rows: Rows, config: Config): void {
  for (const job of jobs) {
    try {
      runJob(job, batch, rows, config);
      jobEvents.inc({ job: job.name }, batch.events.length);
    } catch (error) {
      jobErrors.inc({ job: job.name });
      logger.error(
        { err: error, job: job.name },
        'a job failed on a batch; "freshet rebuild" derives its tables again',
      );
    }
  }
}
