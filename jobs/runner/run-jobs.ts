import type { Config } from '../../schema/config/index.js';
import type { Submission } from '../../schema/submission.js';
import { JOBS } from '../index.js';
import { importLog, type Enricher, type Imported } from '../log-import/job.js';
import type { Rows } from '../rows/rows.js';
import type { Job } from '../job.js';

/** One job over what log-import passed on. */
export function runJob(
  job: Job,
  { events, controls }: Pick<Imported, 'events' | 'controls'>,
  rows: Rows,
  config: Config,
) {
  if (events.length) {
    job.onEvents?.(events, rows, config);
    job.onEventsByKey?.(events, rows, config);
  }
  for (const control of controls) job.onControl?.(control, rows, config);
}

/** The whole topology as one partition: log-import, then each other job. */
export function runJobs(submission: Submission, rows: Rows, config: Config, enricher: Enricher, jobs = JOBS): Imported {
  const imported = importLog(submission, rows, config, enricher);
  for (const job of jobs) runJob(job, imported, rows, config);
  return imported;
}
