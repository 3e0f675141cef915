import type { Config } from '../../schema/config/index.js';
import { isControl, type ControlRecord, type Submission } from '../../schema/submission.js';
import { JOBS } from '../index.js';
import type { Job, JobEvent } from '../job.js';
import { importLog, type Enricher, type Imported } from '../log-import/job.js';
import { isMessage, type Message } from '../messages.js';
import type { Rows } from '../rows/rows.js';

/** What a job is given. */
export type Item = JobEvent | Message | ControlRecord;
export type Batch = Pick<Imported, 'events' | 'messages' | 'controls'>;

/** Runs one job, with each control record in its place among the other items. Returns the messages that it sent. */
export function runJob(job: Job, items: readonly Item[], rows: Rows, config: Config): Message[] {
  const sent: Message[] = [];
  const send = (message: Message) => void sent.push(message);
  let [events, messages]: [JobEvent[], Message[]] = [[], []];
  function runGathered(): void {
    if (events.length) job.onEvents?.(events, rows, config);
    if (events.length) job.onEventsByKey?.(events, rows, config, send);
    if (messages.length) job.onMessages?.(messages, rows, config, send);
    [events, messages] = [[], []];
  }
  for (const item of items) {
    if (isMessage(item)) {
      if (item.to === job.name) messages.push(item);
    } else if (!isControl(item)) events.push(item);
    else if (job.onControl) {
      runGathered();
      job.onControl(item, rows, config, send);
    }
  }
  runGathered();
  return sent;
}

/** Runs a job over some items, and returns the messages that it sent. */
type Run = (job: Job, items: Item[]) => Message[];

/** Hands messages to their jobs in one partition, and then those that they send, until there are none. */
export function deliver(messages: Message[], jobs: readonly Job[], run: Run): void {
  for (let due = messages; due.length;) {
    due = jobs.flatMap((job) => {
      const own = job.onMessages ? due.filter(({ to }) => to === job.name) : [];
      return own.length ? run(job, own) : [];
    });
  }
}

/** The jobs as one partition. All that follows from the events is done before the control records. */
export function runBatch({ events, messages, controls }: Batch, jobs: readonly Job[], run: Run): void {
  const runAll = (items: Item[], takes: (job: Job) => unknown) =>
    items.length ? jobs.flatMap((job) => (takes(job) ? run(job, items) : [])) : [];
  deliver(messages.concat(runAll(events, (job) => job.onEvents ?? job.onEventsByKey)), jobs, run);
  deliver(
    runAll(controls, (job) => job.onControl),
    jobs,
    run,
  );
}

/** The whole topology as one partition: log-import, then each other job. */
export function runJobs(submission: Submission, rows: Rows, config: Config, enricher: Enricher, jobs = JOBS): Imported {
  const imported = importLog(submission, rows, config, enricher);
  runBatch(imported, jobs, (job, items) => runJob(job, items, rows, config));
  return imported;
}
