import { randomBytes } from 'node:crypto';
import { UnavailableError } from '../../schema/errors.js';
import type { Submission } from '../../schema/submission.js';
import { logger } from '../platform/logger.js';
import type { Intake } from '../ports/stores.js';
import { encodeSubmission, headersOf, shareOut } from './con-records.js';
import type { Outgoing } from '../storage/kafka/sender.js';
import type { Patience } from '../storage/calls/poll.js';
import type { Marks, Progress } from './progress.js';
import type { Servers } from './servers.js';

const ROUND_EVENTS = 32_000;

const FOR_A_REQUEST: Patience = {
  stallMs: 30_000,
  onStall(reason) {
    throw new UnavailableError('a job', `the input is stored and will be applied, so do not send it again; ${reason}`);
  },
};

export const FOR_A_COMMAND: Patience = {
  stallMs: 20_000,
  onStall: (reason) => logger.warn(`still waiting for the jobs: ${reason}`),
};

export class KafkaIntake implements Intake {
  readonly #writer = randomBytes(6).toString('base64url');
  #serial = 0;
  readonly #loaded: Submission[] = [];
  #loadedItems = 0;
  /** Settles when log-import has taken in the last round. */
  #lastRound: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly servers: Servers,
    private readonly progress: Progress,
  ) {}

  async submit(submission: Submission, { wait = false } = {}): Promise<{ duplicates?: number }> {
    const marks = await this.#send([submission], false);
    if (wait) await this.progress.applied(marks, FOR_A_REQUEST);
    return {};
  }

  /** Goes in rounds, each begun when log-import has taken in the one before, so that no partition runs ahead. */
  async load(submission: Submission): Promise<{ duplicates?: number }> {
    const { events, arrivedAt } = submission;
    for (let at = 0; at === 0 || at < events.length;) {
      const some = events.slice(at, (at += Math.max(1, ROUND_EVENTS - this.#loadedItems)));
      const part = at < events.length ? { events: some, arrivedAt } : { ...submission, events: some };
      this.#loaded.push(part);
      this.#loadedItems += 1 + some.length + (part.rejections?.length ?? 0);
      if (this.#loadedItems >= ROUND_EVENTS) await this.#sendRound();
    }
    return {};
  }

  async settle(): Promise<void> {
    await this.#sendRound();
    // What log-import passes to another partition lands beyond the first ends.
    await this.progress.imported(await this.progress.ends(), FOR_A_COMMAND);
    await this.progress.applied(await this.progress.ends(), FOR_A_COMMAND);
  }

  lags(): Promise<Record<string, number>> {
    return this.progress.lags();
  }

  async #sendRound(): Promise<void> {
    const submissions = this.#loaded.splice(0);
    this.#loadedItems = 0;
    const sent = this.#lastRound.then(() => this.#send(submissions, true));
    this.#lastRound = sent.then((marks) => this.progress.imported(marks, FOR_A_COMMAND)).catch(() => undefined);
    await sent;
  }

  async #send(submissions: Submission[], isRound: boolean): Promise<Marks> {
    const { stamps, topicAdmin, topics, sender } = this.servers;
    // Intake must not need HBase. With an outdated count, log-import passes the records on to their owners.
    stamps.current().catch(() => undefined);
    const partitions = stamps.last?.partitions ?? (await topicAdmin.partitions());

    const parts = submissions.flatMap((submission) =>
      [...shareOut(submission, partitions, this.#serial % partitions)].flatMap(([partition, share]) =>
        encodeSubmission(share).map((encoded) => ({ ...encoded, partition })),
      ),
    );
    const lastParts = new Map(parts.map((part) => [part.partition, part]));
    const round = { id: `${this.#writer}:${this.#serial}`, partitions: lastParts.size };
    const records = parts.map((part): Outgoing => {
      const { partition, value, events } = part;
      const closes = lastParts.get(partition) === part;
      const label = {
        writer: this.#writer,
        serial: this.#serial++,
        events,
        round: isRound ? { ...round, closes } : undefined,
      };
      return { topic: topics.con, partition, value, headers: headersOf(label) };
    });
    const offsets = await sender.send(records);
    return new Map(records.map(({ partition }, i) => [partition, offsets[i]! + 1]));
  }
}
