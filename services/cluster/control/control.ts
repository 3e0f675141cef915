import { setTimeout as sleep } from 'node:timers/promises';
import { totals } from '../../../jobs/log-import/tables.js';
import { messageOf } from '../../../schema/errors.js';
import { MINUTE_MS } from '../../../schema/time.js';
import { logger } from '../../platform/logger.js';
import { runRecompute } from '../../recompute/run.js';
import { RecomputeSchedule } from '../../recompute/schedule.js';
import type { RecomputeReport } from '../../ports/stores.js';
import { SharedRecompute } from './recompute.js';
import { HotPublisher } from './hot-publisher.js';
import { dropExpired } from './retention.js';
import type { Servers } from '../servers/servers.js';

const LOOK_EVERY_MS = 1000;
const EXPIRE_EVERY_MS = 10 * MINUTE_MS;
/** A backlog is worked off with rests between, which leaves most of the time to the jobs. */
const REST_PER_WORK = 4;

/** The work that one worker does for all: the recompute, publishing hot lists, and dropping what is past retention. */
export class Control {
  readonly #stopping = new AbortController();
  readonly #shared: SharedRecompute;
  readonly #publishing: Promise<void>;
  #schedule: RecomputeSchedule | undefined;

  constructor(private readonly servers: Servers) {
    const { config, hbase, live, tables, search, catalogue, closing } = servers;
    const { signal } = this.#stopping;
    const publisher = new HotPublisher(config, live, tables, search, catalogue);
    this.#shared = new SharedRecompute(hbase, closing);
    this.#publishing = this.#repeat('publishing hot lists', LOOK_EVERY_MS, () => publisher.publish(signal));
    void this.#repeat('the recompute', LOOK_EVERY_MS, () => this.#serveRequests());
    void this.#repeat('dropping old data', EXPIRE_EVERY_MS, () => dropExpired(servers, signal));
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await Promise.all([this.#publishing, this.#schedule?.stop()]);
  }

  /** `work` resolves to true when more of it is waiting. */
  async #repeat(what: string, everyMs: number, work: () => Promise<boolean | void>): Promise<void> {
    const { signal } = this.#stopping;
    for (let lastFault: string | undefined; !signal.aborted;) {
      const startedAt = performance.now();
      let restMs = everyMs;
      try {
        if (await work()) restMs = Math.min(everyMs, REST_PER_WORK * (performance.now() - startedAt));
        lastFault = undefined;
      } catch (error) {
        if (messageOf(error) !== lastFault && !signal.aborted) logger.warn(`${what} is put off: ${messageOf(error)}`);
        lastFault = messageOf(error);
      }
      await sleep(restMs, undefined, { signal }).catch(() => undefined);
    }
  }

  async #serveRequests(): Promise<void> {
    const { asked = 0, served, state: stored = { running: false } } = await this.#shared.read();
    const { signal } = this.#stopping;
    signal.throwIfAborted();
    const schedule = (this.#schedule ??= this.#startSchedule(stored.last));
    if (asked > (served?.asked ?? 0)) {
      const outcome = await schedule.run().then(
        (report) => ({ report }),
        (error: unknown) => ({ error: messageOf(error) }),
      );
      signal.throwIfAborted();
      await this.#shared.write({ served: { asked, ...outcome }, state: await schedule.state() });
    } else {
      const state = await schedule.state();
      if (JSON.stringify(state) !== JSON.stringify(stored)) await this.#shared.write({ state });
    }
  }

  #startSchedule(last: RecomputeReport | undefined): RecomputeSchedule {
    const { config, tables } = this.servers;
    const events = () => tables.read((rows) => rows.get(totals, 0).events);
    const schedule: RecomputeSchedule = new RecomputeSchedule({
      every: config.recomputeEvery,
      events,
      last,
      work: async (signal) => {
        // Marked before anything is read, so that an erasure knows to wait for this run.
        await this.#shared.write({ state: { ...(await schedule.state()), running: true } });
        return { events: await events(), ...(await runRecompute(config, signal)) };
      },
    });
    schedule.start();
    return schedule;
  }
}
