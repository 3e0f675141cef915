import type { Config } from '../../schema/config/index.js';
import { messageOf } from '../../schema/errors.js';
import { rejectionOf } from '../../schema/event-forms.js';
import { SUBMISSION_LISTS, type ControlRecord, type Submission } from '../../schema/submission.js';
import { LOG_IMPORT } from '../index.js';
import type { BriefEvent } from '../job.js';
import { importLog, type Enricher, type Imported } from '../log-import/job.js';
import { totals } from '../log-import/tables.js';
import type { Message } from '../messages.js';
import type { Rows } from '../rows/rows.js';
import { setAside, setAsideInImport } from './dead-letters.js';

/** Work of one job, of which a runtime keeps all the changes or none. */
export interface Step<Result> {
  job: string;
  run(rows: Rows): Result;
  /** The steps that take its place, in order, if `run` throws. Without it, no record is at fault and the error stands. */
  instead?(error: unknown): Step<Result>[];
}

interface Work<Item, Result> {
  job: string;
  run(items: Item[], rows: Rows): Result;
  /** The single records of an item that may hold several. */
  split?(item: Item): Item[];
  /** Takes the place of `run` for a record on which it throws. */
  skip(record: Item, error: unknown, rows: Rows): Result;
}

/**
 * Applies the items in order, halving any run of them on which the job throws until the record stands alone. The cuts
 * depend only on the items and the stored rows, so a batch that is run again skips the same records.
 */
export function bisecting<Item, Result>(items: Item[], work: Work<Item, Result>): Step<Result> {
  const { job, run, split, skip } = work;
  return {
    job,
    run: (rows) => run(items, rows),
    instead(error) {
      const parts = split && items.length === 1 ? split(items[0]!) : items;
      if (parts.length < 2) return parts.map((record) => ({ job, run: (rows) => skip(record, error, rows) }));
      const half = parts.length >> 1;
      return [bisecting(parts.slice(0, half), work), bisecting(parts.slice(half), work)];
    },
  };
}

/** For one of the jobs that follow log-import. It gives the messages sent. A record on which it throws becomes a dead letter. */
export function jobStep<Item extends BriefEvent | Message | ControlRecord>(
  job: string,
  records: Item[],
  run: (some: Item[], rows: Rows) => Message[],
): Step<Message[]> {
  function skip(record: Item, error: unknown, rows: Rows): Message[] {
    setAside(rows, job, record, error);
    return [];
  }
  return bisecting(records, { job, run, skip });
}

/** `firstIndex` is the place in its submission of a record that was taken alone, and `failed` marks one that threw. */
type Part = { firstIndex?: number; failed?: true };

/** Runs log-import. An event on which it throws becomes a rejection, and a control record a dead letter. */
export function importStep<Input extends Submission>(inputs: Input[], config: Config, enricher: Enricher) {
  const nothing = { events: [], messages: [], controls: [], rejections: [], duplicates: 0 };
  return bisecting<Input & Part, (Omit<Input, keyof Imported> & Imported & Part)[]>(inputs, {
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
}
