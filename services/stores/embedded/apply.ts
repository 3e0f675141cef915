import { JOBS, LOG_IMPORT } from '../../../jobs/index.js';
import { importLog, type Facts, type Imported } from '../../../jobs/log-import/job.js';
import type { Rows } from '../../../jobs/rows/rows.js';
import { runJob } from '../../../jobs/runner/run-jobs.js';
import type { Config } from '../../../schema/config/index.js';
import type { Submission } from '../../../schema/submission.js';
import { logger } from '../../logger.js';
import { jobErrors, jobEvents } from '../../metrics.js';

/** Short enough that a request waits only some milliseconds for its turn. */
const SLICE_EVENTS = 1024;

/** The submission in short pieces, its rejections and notices with the last. */
export function* slicesOf(submission: Submission): Generator<Submission> {
  const { events, arrivedAt } = submission;
  let at = 0;
  for (; events.length - at > SLICE_EVENTS; at += SLICE_EVENTS) {
    yield { events: events.slice(at, at + SLICE_EVENTS), arrivedAt };
  }
  yield at ? { ...submission, events: events.slice(at) } : submission;
}

/** Runs every job over submissions that came together. Returns what log-import made of each. */
export function applyAll(submissions: Submission[], rows: Rows, config: Config, facts: Facts): Imported[] {
  const results = submissions.map((submission) => importLog(submission, rows, config, facts));
  let events: Imported['events'] = [];
  for (const [i, result] of results.entries()) {
    events = events.length ? events.concat(result.events) : result.events;
    if (result.notices.length === 0 && i < results.length - 1) continue;
    passOn({ events, notices: result.notices }, rows, config);
    events = [];
  }
  return results;
}

/** A job that throws has a bug. The others go on and the log keeps the events, so a rebuild can mend its tables. */
function passOn(batch: Pick<Imported, 'events' | 'notices'>, rows: Rows, config: Config): void {
  jobEvents.inc({ job: LOG_IMPORT }, batch.events.length);
  for (const job of JOBS) {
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
