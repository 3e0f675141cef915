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
import type { Servers } from '../servers/servers.js';

const LOOK_EVERY_MS = 1000;
const EXPIRE_EVERY_MS = 10 * MINUTE_MS;

/** The work that one worker does for all: the recompute, publishing hot lists, and dropping what is past retention. */
export class Control {
  readonly #stopping = new AbortController();
  readonly #shared: SharedRecompute;
  readonly #publisher: HotPublisher;
  #schedule: RecomputeSchedule | undefined;

  constructor(private readonly servers: Servers) {
    const { config, hbase, live, tables, search, catalogue, closing } = servers;
    this.#shared = new SharedRecompute(hbase, closing);
    this.#publisher = new HotPublisher(config, live, tables, search, catalogue);
    this.#publisher.start();
    void this.#repeat('the recompute', LOOK_EVERY_MS, () => this.#serveRequests());
    void this.#repeat('dropping old data', EXPIRE_EVERY_MS, () => dropExpired(servers, this.#stopping.signal));
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await Promise.all([this.#publisher.stop(), this.#schedule?.stop()]);
  }

  async #repeat(what: string, everyMs: number, work: () => Promise<void>): Promise<void> {
    const { signal } = this.#stopping;
    for (let failing = false; !signal.aborted; await sleep(everyMs, undefined, { signal }).catch(() => undefined)) {
      try {
        await work();
        failing = false;
      } catch (error) {
        if (!failing && !signal.aborted) logger.warn(`${what} is put off: ${messageOf(error)}`);
        failing = true;
      }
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

export async function dropExpired({ config, tables, con, search }: Servers, signal: AbortSignal): Promise<void> {
  const { retainLog, retainWindows, retainRejections } = config;
  if (!retainLog && !retainWindows && !retainRejections) return;
  const streamTime = await tables.read((rows) => rows.get(totals, 0).streamTime ?? 0);
  const eventsBefore = retainLog && streamTime - retainLog.ms;
  if (eventsBefore) await con.expire(eventsBefore, signal);
  await search.expire({
    eventsBefore,
    windowsBefore: retainWindows && streamTime - retainWindows.ms,
    rejectionsBefore: retainRejections && Date.now() - retainRejections.ms,
  });
}
