import { windowEnd } from '../../jobs/hot-list/windows.js';
import type { DayRange } from '../../jobs/rows/periods.js';
import type { LiveSnapshot } from '../../schema/api/analytics-live.js';
import type { Config } from '../../schema/config/index.js';
import { isoTime, MINUTE_MS } from '../../schema/time.js';
import type { Counters, Stores } from '../ports/stores.js';
import { readTraffic } from './traffic.js';
import { breakdownOf } from './breakdowns.js';
import { Days } from './days.js';
import { funnelOf, headlineOf } from './figures.js';

const HOT_PRODUCTS = 10;
/** A product that stood lower than this counts as a new entry. */
const RANKS_COMPARED = 100;
const LEADING_VALUES = 8;
const INTAKE_MINUTES = 60;

/** Makes the big screen's snapshots. While the jobs are idle, it reads the tables only once a minute. */
export class Snapshots {
  #settled: { version: string; snapshot: LiveSnapshot } | undefined;
  #lastVersion: string | undefined;

  constructor(
    private readonly stores: Pick<Stores, 'intake' | 'live' | 'tables' | 'catalogue'>,
    private readonly config: Config,
  ) {}

  async take(): Promise<LiveSnapshot> {
    // The lags are read first: when they are 0, what is read next includes every event accepted before.
    const lags = Object.entries(await this.stores.intake.lags()).map(([job, lag]) => ({ job, lag }));
    const counters = await this.stores.live.counters();
    const minute = Math.floor(Date.now() / MINUTE_MS) * MINUTE_MS;
    const version = JSON.stringify([counters.events, minute, lags]);
    if (this.#settled?.version === version) return this.#settled.snapshot;

    const snapshot = { ...(await this.#figures(counters)), ...intakeOf(counters, minute), lags };
    // An event may have come in between the two reads above, so a snapshot is kept only once it has come out the same twice.
    const isSettled = version === this.#lastVersion && lags.every(({ lag }) => lag === 0);
    this.#settled = isSettled ? { version, snapshot } : undefined;
    this.#lastVersion = version;
    return snapshot;
  }

  async #figures({ streamTime, events }: Counters) {
    const days = new Days(this.config, streamTime);
    const { today } = days;
    const [figures, hot, hoursToday, hoursBefore] = await Promise.all([
      this.stores.tables.read((rows) => ({
        today: headlineOf(rows, days, today),
        before: headlineOf(rows, days, days.before(today)),
        channels: breakdownOf(rows, days, today, 'channel', LEADING_VALUES).items,
        categories: breakdownOf(rows, days, today, 'category', LEADING_VALUES).items,
        funnel: funnelOf(rows, days, today),
      })),
      this.#hot(days.now),
      this.#hours(today),
      this.#hours(days.before(today)),
    ]);
    return {
      streamTime: streamTime === null ? null : isoTime(streamTime),
      timeZone: this.config.timeZone,
      events,
      hot,
      ...figures,
      hours: { today: hoursToday, before: hoursBefore },
    };
  }

  async #hot(now: number): Promise<LiveSnapshot['hot']> {
    const { live, catalogue } = this.stores;
    const window = this.config.hotWindows[0]!;
    const end = windowEnd(window, now);
    const [ranked, earlier, { products }] = await Promise.all([
      live.hot(window, end, HOT_PRODUCTS),
      live.hot(window, end - window.slideMs, RANKS_COMPARED),
      catalogue.view().catch(() => catalogue.lastView()),
    ]);
    const items = ranked.map(([productId, score]) => ({
      productId,
      score,
      previousRank: earlier.findIndex(([id]) => id === productId) + 1 || null,
      product: products.get(productId) ?? null,
    }));
    return { window: window.name, start: isoTime(end - window.sizeMs), end: isoTime(end), items };
  }

  async #hours(day: DayRange): Promise<LiveSnapshot['hours']['today']> {
    const buckets = await readTraffic(this.stores.tables, { by: 'hour', ...day });
    return buckets.map(({ start, pv, uv, events }) => ({ start: isoTime(start), pv, uv, events }));
  }
}

function intakeOf({ arrivals }: Counters, lastMinute: number): Pick<LiveSnapshot, 'intake' | 'lastHour'> {
  const byMinute = new Map(arrivals);
  const intake = Array.from({ length: INTAKE_MINUTES }, (_, i) => {
    const start = lastMinute - (INTAKE_MINUTES - 1 - i) * MINUTE_MS;
    return { start: isoTime(start), events: byMinute.get(start) ?? 0 };
  });
  return { intake, lastHour: intake.reduce((sum, { events }) => sum + events, 0) };
}
