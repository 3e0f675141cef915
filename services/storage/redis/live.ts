import { readCounters } from '../../../jobs/log-import/counters.js';
import type { RowReader } from '../../../jobs/rows/rows.js';
import type { HotWindow } from '../../../schema/config/jobs.js';
import type { Scored } from '../../../schema/id.js';
import type { Counters, Live, StoreHealth, Tables } from '../../ports/stores.js';
import { healthOf, type ServerSettings } from '../calls/server-calls.js';
import { QUICK_MS, RedisConnection } from './connection.js';
import { LeasedValues, type Versioned } from './leased-values.js';
import { PendingWindows } from './pending-windows.js';
import { WindowSums } from './window-sums.js';

/** A list is stored this deep. The rare request for more has a key of its own. */
export const USUAL_DEPTH = 1000;

/** Hot lists and counters. Redis holds nothing that is not made again from the tables when it is missing. */
export class RedisLive implements Live {
  readonly pending: PendingWindows;
  readonly #connection: RedisConnection;
  readonly #counters: LeasedValues<Counters>;
  readonly #lists: LeasedValues<Scored[]>;
  readonly #sums: WindowSums;

  constructor(
    settings: ServerSettings & { hotWindows: HotWindow[] },
    private readonly tables: Pick<Tables, 'read'>,
  ) {
    this.#connection = new RedisConnection(settings);
    this.#counters = new LeasedValues(this.#connection, 'counters:lease');
    this.#lists = new LeasedValues(this.#connection, 'hot:lease');
    this.#sums = new WindowSums(tables);
    this.pending = new PendingWindows(this.#connection, settings.hotWindows);
  }

  counters(): Promise<Counters> {
    return this.#counters.get('counters:now', () => this.tables.read(versionedCounters));
  }

  async streamTime(): Promise<number | null> {
    return (await this.counters()).streamTime;
  }

  async hot(window: HotWindow, end: number, count: number): Promise<readonly Scored[]> {
    const key = `hot:${window.name}:${end}`;
    const derive = (depth: number) => async () => (await this.#sums.lists(window, [end], depth))[0]!;
    let list = await this.#lists.get(key, derive(USUAL_DEPTH));
    if (count > USUAL_DEPTH && list.length === USUAL_DEPTH)
      list = await this.#lists.get(`${key}:all`, derive(Infinity));
    return list.length > count ? list.slice(0, count) : list;
  }

  /** For log-import, once a batch can be read from the tables and before its offset is committed. */
  countersChanged(): Promise<void> {
    return this.#counters.revoke();
  }

  /** The same for hot-list, with the times of the batch's events. */
  async panesChanged(times: Iterable<number>): Promise<void> {
    await Promise.all([this.#lists.revoke(), this.pending.mark([...times])]);
  }

  isDown(): boolean {
    return this.#connection.isDown();
  }

  ping(): Promise<unknown> {
    return this.#connection.call('health', QUICK_MS, (redis) => redis.ping());
  }

  health(): Promise<StoreHealth> {
    return healthOf('redis', this.ping());
  }

  async close(): Promise<void> {
    this.#connection.close();
  }
}

function versionedCounters(rows: RowReader): Versioned<Counters> {
  const value = readCounters(rows);
  return { version: value.events + value.rejected, value };
}
