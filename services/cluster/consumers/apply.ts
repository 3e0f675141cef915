import { LOG_IMPORT } from '../../../jobs/index.js';
import { importLog, type Enricher, type Imported } from '../../../jobs/log-import/job.js';
import { totals } from '../../../jobs/log-import/tables.js';
import { setAside, setAsideInImport } from '../../../jobs/runner/dead-letters.js';
import type { Job, JobEvent } from '../../../jobs/job.js';
import { runJob } from '../../../jobs/runner/run-jobs.js';
import type { Config } from '../../../schema/config/index.js';
import { messageOf } from '../../../schema/errors.js';
import { rejectionOf } from '../../../schema/event-forms.js';
import type { Submission } from '../../../schema/submission.js';
import { bisect } from '../commit/bisect.js';
import type { RowCache } from '../commit/row-cache.js';
import { isControl, type Item } from '../records/blocks.js';
import { SUBMISSION_LISTS } from '../records/con-records.js';

/** Runs one of the jobs that follow log-import. A record on which it throws becomes a dead letter. */
export async function applyJob(job: Job, items: Item[], cache: RowCache, config: Config): Promise<void> {
  await bisect(cache, items, {
    job: job.name,
    run(some, rows) {
      const events: JobEvent[] = [];
      for (const item of some) {
        if (!isControl(item)) events.push(item);
        else if (job.onControl) runJob(job, { events: events.splice(0), controls: [item] }, rows, config);
      }
      runJob(job, { events, controls: [] }, rows, config);
    },
    skip: (record, error, rows) => setAside(rows, job.name, record, error),
  });
}

/** `firstIndex` is the place in its submission of a record that was taken alone, and `failed` marks one that threw. */
type Part = { firstIndex?: number; failed?: true };

/** Runs log-import. An event on which it throws becomes a rejection, and a control record a dead letter. */
export async function applyImport<Input extends Submission>(
  inputs: Input[],
  cache: RowCache,
  config: Config,
  enricher: Enricher,
) {
  const nothing = { events: [], rejections: [], controls: [], duplicates: 0 };
  const results = await bisect<Input & Part, (Omit<Input, keyof Imported> & Imported & Part)[]>(cache, inputs, {
    job: LOG_IMPORT,
    run: (some, rows) => some.map((input) => ({ ...input, ...importLog(input, rows, config, enricher) })),
    split: (input) =>
      SUBMISSION_LISTS.flatMap((list) =>
        (input[list] ?? []).map((record) => ({ ...input, ...nothing, [list]: [record] })),
      ).map((part, firstIndex) => ({ firstIndex, ...part })),
    skip(input, error, rows) {
      const { events, controls = [], arrivedAt } = input;
      const erasures = setAsideInImport(rows, controls, error);
      const refused = events.map((event) => rejectionOf(event, `log-import failed: ${messageOf(error)}`, LOG_IMPORT));
      const rejections = [...refused, ...(input.rejections ?? [])].map((one) => ({ ...one, arrivedAt }));
      rows.edit(totals, 0).rejected += rejections.length;
      return [{ ...input, ...nothing, rejections, controls: erasures, failed: true }];
    },
  });
  return results.flat();
}
