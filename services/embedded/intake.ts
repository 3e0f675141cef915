import { setImmediate as nextTurn } from 'node:timers/promises';
import { JOB_NAMES } from '../../jobs/index.js';
import type { Facts } from '../../jobs/log-import/job.js';
import type { Submission } from '../../schema/submission.js';
import type { Intake } from '../ports/stores.js';
import type { Engine } from './engine.js';

/** A group is applied without a pause, so it is kept short. One larger submission goes alone. */
const GROUP_EVENTS = 2048;
const FIRST_SLICE_EVENTS = 64;
const SLICE_MS = 20;
/** A smaller import is over before a second thread has warmed up. */
const BULK_AFTER_EVENTS = 4000;

interface Waiting {
  submission: Submission;
  resolve(receipt: { duplicates: number }): void;
  reject(error: unknown): void;
}

export class EmbeddedIntake implements Intake {
  readonly #waiting: Waiting[] = [];
  #draining: Promise<void> | undefined;
  #unapplied = 0;
  #loaded = 0;
  #sliceEvents: number;

  constructor(
    private readonly engine: Engine,
    private readonly facts: Facts,
    private readonly isServing: boolean,
  ) {
    this.#sliceEvents = isServing ? FIRST_SLICE_EVENTS : GROUP_EVENTS;
  }

  /** Every job has applied the submission by the time this resolves, so there is nothing more to wait for. */
  submit(submission: Submission): Promise<{ duplicates: number }> {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ submission, resolve, reject });
      this.#draining ??= this.#drain();
    });
  }

  /** In slices, the rejections and notices with the last, so that a request never waits long for its turn. */
  async load(submission: Submission): Promise<{ duplicates: number }> {
    const { events, arrivedAt } = submission;
    let duplicates = 0;
    let at = 0;
    do {
      const some = events.slice(at, (at += this.#sliceEvents));
      const slice = at < events.length ? { events: some, arrivedAt } : { ...submission, events: some };
      duplicates += await this.engine.turns.run(() => this.#loadSlice(slice));
      await nextTurn();
    } while (at < events.length);
    return { duplicates };
  }

  async settle(): Promise<void> {
    await this.submitted();
    await this.engine.turns.run(async () => {
      await this.engine.endBulkLoad();
      await this.engine.checkpoint();
    });
  }

  /** Resolves once the submissions made so far have been answered. */
  async submitted(): Promise<void> {
    if (this.#draining) await this.submit({ events: [], arrivedAt: Date.now() });
  }

  async lags(): Promise<Record<string, number>> {
    return Object.fromEntries(JOB_NAMES.map((job) => [job, this.#unapplied]));
  }

  async #loadSlice(slice: Submission): Promise<number> {
    const { engine } = this;
    this.#loaded += slice.events.length;
    if (!this.isServing && this.#loaded > BULK_AFTER_EVENTS) await engine.loadInBulk();
    await engine.makeRoom();
    const started = performance.now();
    const duplicates = engine.applyLoaded(slice, this.facts);
    if (this.isServing && slice.events.length) {
      const fitting = Math.ceil((slice.events.length * SLICE_MS) / (performance.now() - started));
      this.#sliceEvents = Math.min(fitting, 2 * this.#sliceEvents, GROUP_EVENTS);
    }
    return duplicates;
  }

  /** Requests that arrive during one sync share the next. */
  async #drain(): Promise<void> {
    await nextTurn();
    while (this.#waiting.length) {
      const group = this.#takeGroup();
      try {
        const duplicates = await this.#commit(group.map(({ submission }) => submission));
        group.forEach(({ resolve }, i) => resolve({ duplicates: duplicates[i]! }));
      } catch (error) {
        for (const { reject } of group) reject(error);
      }
    }
    this.#draining = undefined;
  }

  #takeGroup(): Waiting[] {
    let events = 0;
    const end = this.#waiting.findIndex(({ submission }) => (events += submission.events.length || 1) > GROUP_EVENTS);
    return this.#waiting.splice(0, end < 0 ? Infinity : Math.max(1, end));
  }

  async #commit(submissions: Submission[]): Promise<number[]> {
    const { engine, facts } = this;
    // While checkpoints fail the cache cannot be emptied, so nothing more is taken.
    if (engine.writer.fault) await engine.writer.drain();
    if (engine.needsRoom) await engine.turns.run(() => engine.makeRoom());

    const events = submissions.flatMap((submission) => submission.events);
    const entry = {
      submissions,
      products: known(
        events.map(({ productId }) => productId),
        (id) => facts.product(id),
      ),
      users: known(
        events.map(({ userId }) => userId),
        (id) => facts.user(id),
      ),
    };
    const number = await engine.inbox.append(entry);
    this.#unapplied = events.length;
    try {
      return await engine.turns.run(() => engine.applyEntry(number, entry));
    } finally {
      this.#unapplied = 0;
    }
  }
}

function known<Fact>(ids: string[], lookUp: (id: string) => Fact | undefined): [string, Fact][] {
  return [...new Set(ids)].map((id) => [id, lookUp(id)]).filter((entry): entry is [string, Fact] => !!entry[1]);
}
