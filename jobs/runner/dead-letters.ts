import type { Action } from '../../schema/actions.js';
import { messageOf } from '../../schema/errors.js';
import type { Notice } from '../../schema/submission.js';
import { JOB_NAMES } from '../index.js';
import type { Rows } from '../rows/rows.js';
import { jsonTable } from '../rows/table.js';
import type { JobEvent } from './job.js';

const KEPT = 100;
const MAX_ERROR_CHARACTERS = 500;

/** A record on which a job threw. It names no user, so an erasure need not find it: the log has the whole record. */
export interface DeadLetter {
  kind: 'event' | Notice['kind'];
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

export function setAside(rows: Rows, job: string, record: JobEvent | Notice, thrown: unknown): void {
  const { time } = record;
  const error = messageOf(thrown).slice(0, MAX_ERROR_CHARACTERS).toWellFormed();
  const row = rows.edit(deadLetters.get(job)!, 0);
  row.count++;
  row.latest.push(
    'kind' in record
      ? { kind: record.kind, time, error }
      : { kind: 'event', time, productId: record.productId, action: record.action, error },
  );
  if (row.latest.length > KEPT) row.latest.shift();
}
