import { randomBytes } from 'node:crypto';
import type { Experiment, ExperimentInput, ExperimentReport } from '../../schema/api/analytics-experiments.js';
import { isoTime } from '../../schema/time.js';
import type { Stores } from '../ports/stores.js';
import { Queue } from '../platform/turns.js';
import { EXPERIMENTS, experimentsOf } from '../attribution/arms.js';
import { experimentReportOf } from './experiment-report.js';

type Start = { started: ExperimentReport } | { rival: Experiment };

/** The shop's A/B tests. A test's arms never change, and its id is never used again, so its sums mean one thing. */
export class Experiments {
  readonly #starts = new Queue();

  constructor(private readonly stores: Pick<Stores, 'catalogue' | 'tables'>) {}

  /** Newest first. */
  async list(): Promise<ExperimentReport[]> {
    const tests = [...(await this.#all()).values()];
    tests.sort((a, b) => b.startedAt.localeCompare(a.startedAt) || a.id.localeCompare(b.id));
    return this.stores.tables.read((rows) => tests.map((test) => experimentReportOf(rows, test)));
  }

  async get(id: string): Promise<ExperimentReport | undefined> {
    const test = (await this.#all()).get(id);
    return test && this.#report(test);
  }

  /** Starts a test, unless one runs at its placement: then that one is returned as `rival`. */
  start(input: ExperimentInput): Promise<Start> {
    return this.#starts.run(() => this.#start(input));
  }

  async stop(id: string): Promise<ExperimentReport | undefined> {
    const test = (await this.#all()).get(id);
    return test && this.#put({ ...test, stoppedAt: test.stoppedAt ?? isoTime(Date.now()) });
  }

  delete(id: string): Promise<boolean> {
    return this.stores.catalogue.deleteDocument(EXPERIMENTS, id);
  }

  async #start({ name, arms, placement = null, metric }: ExperimentInput): Promise<Start> {
    const overlaps = (test: Experiment) =>
      placement === null || test.placement === null || test.placement === placement;
    const rival = [...(await this.#all()).values()].find((test) => !test.stoppedAt && overlaps(test));
    if (rival) return { rival };
    const started = await this.#put({
      id: randomBytes(6).toString('hex'),
      name,
      arms: arms.map((arm, place) => ({ name: String.fromCharCode(65 + place), ...arm })),
      placement,
      metric,
      startedAt: isoTime(Date.now()),
      stoppedAt: null,
    });
    return { started };
  }

  async #all() {
    return experimentsOf(await this.stores.catalogue.view());
  }

  async #put(test: Experiment): Promise<ExperimentReport> {
    await this.stores.catalogue.putDocument(EXPERIMENTS, test.id, test);
    return this.#report(test);
  }

  #report(test: Experiment): Promise<ExperimentReport> {
    return this.stores.tables.read((rows) => experimentReportOf(rows, test));
  }
}
