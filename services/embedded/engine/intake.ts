import { setImmediate as nextTurn } from 'node:timers/promises';
import { JOB_NAMES } from '../../../jobs/index.js';
import { eventsNamedIn, type Submission } from '../../../schema/submission.js';
import type { Intake } from '../../ports/stores.js';
import { mergeCalls } from '../../storage/calls/merged-calls.js';
import type { CatalogueEnricher } from '../catalogue/enricher.js';
import type { Engine } from './engine.js';

/** A group is applied without a pause, so it is kept short. One larger submission goes alone. */
const GROUP_EVENTS = 2048;
/** An import goes in slices. In a service they are sized to take about SLICE_MS. */
const [FIRST_SLICE_EVENTS, LOADED_EVENTS] = [64, 4096];
const SLICE_MS = 20;
/** How many imported events the second thread may be behind. In a service, a posted event waits for those. */
const MOST_LAG = { service: 10_000, command: 400_000 };

export class EmbeddedIntake implements Intake {
  /** Requests that arrive during one sync share the next. A failure is a result, so that the groups behind it go on. */
  readonly #post = mergeCalls<Submission, number | Error>({
    weigh: ({ events }) => events.length || 1,
    mostWeight: GROUP_EVENTS,
    mostInFlight: 1,
    send: (submissions) => this.#commit(submissions).catch((error: Error) => submissions.map(() => error)),
  });
  #lastPost: Promise<unknown> | undefined;
  #unapplied = 0;
  #sliceEvents: number;

  constructor(
    private readonly engine: Engine,
    private readonly enricher: CatalogueEnricher,
    private readonly isServing: boolean,
  ) {
    this.#sliceEvents = isServing ? FIRST_SLICE_EVENTS : LOADED_EVENTS;
  }

  /** Every job has applied the submission by the time this resolves, so there is nothing more to wait for. */
  async submit(submission: Submission): Promise<{ duplicates: number }> {
    const [result] = await (this.#lastPost = this.#post([submission]));
    if (typeof result !== 'number') throw result;
    return { duplicates: result };
  }

  /** In slices, the rejections and control records with the last, so that a request never waits long for its turn. */
  load(submission: Submission): Promise<{ duplicates: number }> {
    return this.engine.loads.run(async () => {
      const { events, arrivedAt } = submission;
      let duplicates = 0;
      let at = 0;
      do {
        const some = events.slice(at, (at += this.#sliceEvents));
        duplicates += await this.#loadSlice(
          at < events.length ? { events: some, arrivedAt } : { ...submission, events: some },
        );
        await nextTurn();
      } while (at < events.length);
      return { duplicates };
    });
  }

  async settle(): Promise<void> {
    await this.submitted();
    await this.engine.checkpoint({ endsBulkLoad: true });
  }

  /** Resolves once the submissions made so far have been answered. */
  async submitted(): Promise<void> {
    await this.#lastPost;
  }

  async lags(): Promise<Record<string, number>> {
    const { bulk } = this.engine.topology;
    return Object.fromEntries(JOB_NAMES.map((job) => [job, this.#unapplied + (bulk?.lagOf(job) ?? 0)]));
  }

  async #loadSlice(slice: Submission): Promise<number> {
    const { duplicates, tookMs } = await this.engine.load(
      slice,
      await this.enricher.forSubmissions([slice]),
      MOST_LAG[this.isServing ? 'service' : 'command'],
    );
    if (this.isServing && slice.events.length) {
      const fitting = Math.ceil((slice.events.length * SLICE_MS) / tookMs);
      this.#sliceEvents = Math.min(fitting, 2 * this.#sliceEvents, LOADED_EVENTS);
    }
    return duplicates;
  }

  async #commit(submissions: Submission[]): Promise<number[]> {
    const { engine } = this;
    const enricher = await this.enricher.forSubmissions(submissions);
    const events = submissions.flatMap((submission) => submission.events);
    const entry = {
      submissions,
      currency: enricher.currency,
      products: known(
        submissions.flatMap(eventsNamedIn).flatMap(({ productId }) => productId || []),
        (id) => enricher.product(id),
      ),
      users: known(
        events.map(({ userId }) => userId),
        (id) => enricher.user(id),
      ),
    };
    try {
      return await engine.post(entry, () => (this.#unapplied = events.length));
    } finally {
      this.#unapplied = 0;
    }
  }
}

function known<Enrichment>(ids: string[], lookUp: (id: string) => Enrichment | undefined): [string, Enrichment][] {
  return [...new Set(ids)].map((id) => [id, lookUp(id)]).filter((entry): entry is [string, Enrichment] => !!entry[1]);
}
