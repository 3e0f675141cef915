import type { Action } from '../../schema/actions.js';
import { messageOf } from '../../schema/errors.js';
import type { ControlRecord } from '../../schema/submission.js';
import { JOB_NAMES, LOG_IMPORT } from '../index.js';
import type { RowReader, Rows } from '../rows/rows.js';
import { jsonTable } from '../rows/table.js';
import type { BriefEvent } from '../job.js';
import { isMessage, type Message } from '../messages.js';

const KEPT = 100;
const MAX_ERROR_CHARACTERS = 500;

/** A record on which a job threw. It names no user, so an erasure need not find it: the log has the whole record. */
export interface DeadLetter {
  kind: 'event' | ControlRecord['kind'] | 'message' | 'unreadable';
  time: number;
  productId?: string;
  action?: Action;
  error: string;
}

export interface DeadLetters {
  count: number;
  latest: DeadLetter[];
}

const tableOf = (job: string) =>
  jsonTable<DeadLetters>(`dead_letters_${job}`, () => ({ count: 0, latest: [] }), {
    merge(into, part) {
      into.count += part.count;
      into.latest.push(...part.latest);
    },
  });

/** For each job, a table with the one row `0`. It is stored with the job's other rows, so a letter counts once. */
export const deadLetters = new Map(JOB_NAMES.map((job) => [job, tableOf(job)]));

export function setAside(rows: Rows, job: string, record: BriefEvent | Message | ControlRecord, thrown: unknown): void {
  const { time } = record;
  const error = messageOf(thrown).slice(0, MAX_ERROR_CHARACTERS).toWellFormed();
  if (isMessage(record)) return keep(rows, job, { kind: 'message', time, error });
  const about =
    'kind' in record
      ? { kind: record.kind }
      : ({ kind: 'event', productId: record.productId, action: record.action } as const);
  keep(rows, job, { ...about, time, error });
}

/** For control records on which log-import threw. Returns the erasures, which the other jobs must still carry out. */
export function setAsideInImport(rows: Rows, controls: ControlRecord[], thrown: unknown): ControlRecord[] {
  for (const control of controls) setAside(rows, LOG_IMPORT, control, thrown);
  return controls.filter(({ kind }) => kind === 'erasure');
}

/** For a record of the job's topic that holds neither events nor control records. `time` is when it was appended. */
export function setAsideUnreadable(rows: Rows, job: string, time: number, error: string): void {
  keep(rows, job, { kind: 'unreadable', time, error });
}

function keep(rows: Rows, job: string, letter: DeadLetter): void {
  const row = rows.edit(deadLetters.get(job)!, 0);
  row.count++;
  if (row.latest.push(letter) > KEPT) row.latest.shift();
}

export const countDeadLetters = (rows: RowReader): [job: string, count: number][] =>
  [...deadLetters].map(([job, table]) => [job, rows.get(table, 0).count]);
