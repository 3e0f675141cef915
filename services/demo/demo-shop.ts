import { setTimeout as sleep } from 'node:timers/promises';
import { Calendar } from '../../schema/calendar.js';
import type { Config } from '../../schema/config/index.js';
import { UnavailableError } from '../../schema/errors.js';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../schema/time.js';
import { EXPERIMENTS } from '../attribution/arms.js';
import { logger } from '../platform/logger.js';
import { Recommender } from '../recommender/recommender.js';
import { signerOf } from '../attribution/signing.js';
import type { Stores } from '../ports/stores.js';
import { homePageTest, showList } from './lists.js';
import { ARTICLES } from './products.js';
import { shopperOf } from './shoppers.js';
import { FIRST_SHOPPERS, Simulation } from './simulation.js';

const HISTORY_MS = 14 * DAY_MS;
const HISTORY_STEP_MS = DAY_MS;
/** The last stretch is sent minute by minute, since the dashboard counts it by when it arrived. */
const RECENT_MS = HOUR_MS + MINUTE_MS;
const CROWD_HEAD_START_MS = 3 * MINUTE_MS;
const LIVE_STEP_MS = 500;

/** The catalogue's collection that holds the number of shoppers, once the shop is stocked. */
const DEMO = 'demo';

/** Keeps a store supplied with the generated shop's traffic. */
export class DemoShop {
  private constructor(
    private readonly stores: Stores,
    private readonly recommender: Recommender,
    private readonly simulation: Simulation,
  ) {}

  /** Carries on from the newest event in the store, so that however the last run ended, nothing is missing or told twice. */
  static async open(stores: Stores, config: Config, now: number, historyMs = HISTORY_MS): Promise<DemoShop> {
    const { catalogue } = stores;
    await stores.intake.settle();
    const start = Math.max(now - historyMs, (await stores.live.streamTime()) ?? 0);
    const shoppers =
      ((await catalogue.view()).documents(DEMO).get('shoppers') as number | undefined) ?? (await stock(stores, start));
    const recommender = new Recommender(stores, config);
    const signer = await signerOf(catalogue);
    const simulation = new Simulation({
      start,
      crowdAt: now - CROWD_HEAD_START_MS,
      shoppers,
      calendar: Calendar.of(config.timeZone),
      sells: (productId) => catalogue.lastView().products.get(productId)?.available ?? false,
      showList: (page, time) => showList(recommender, signer, page, time),
    });
    return new DemoShop(stores, recommender, simulation);
  }

  /** Sends all that happens up to `now`, and resolves once it is applied. */
  async catchUp(now: number, stopping?: AbortSignal): Promise<void> {
    const { simulation, stores } = this;
    while (simulation.now < now && !stopping?.aborted) {
      const isRecent = simulation.now >= now - RECENT_MS;
      const end = isRecent
        ? Math.min(now, simulation.now + MINUTE_MS)
        : Math.min(now - RECENT_MS, simulation.now + HISTORY_STEP_MS);
      const { newcomers, events, impressions } = await simulation.runUntil(end);
      if (newcomers.length) {
        await stores.catalogue.putUsers(newcomers);
        await stores.catalogue.putDocument(DEMO, 'shoppers', simulation.shoppers);
      }
      if (!events.length && !impressions.length) continue;
      await stores.intake.submit({ events, controls: impressions, arrivedAt: end }, { wait: true });
    }
  }

  async runLive(stopping: AbortSignal): Promise<void> {
    while (!stopping.aborted) {
      await this.catchUp(Date.now(), stopping).catch((error: unknown) => {
        if (!(error instanceof UnavailableError)) throw error;
        logger.warn(`some generated traffic was dropped: ${error.message}`);
      });
      await Promise.allSettled([sleep(LIVE_STEP_MS, undefined, { signal: stopping })]);
    }
    this.recommender.close();
  }
}

async function stock({ catalogue }: Stores, openedAt: number): Promise<number> {
  const test = homePageTest(openedAt);
  await catalogue.putProducts(ARTICLES.map(({ product }) => product));
  await catalogue.putUsers(Array.from({ length: FIRST_SHOPPERS }, (_, i) => shopperOf(i + 1).user));
  await catalogue.putDocument(EXPERIMENTS, test.id, test);
  await catalogue.putDocument(DEMO, 'shoppers', FIRST_SHOPPERS);
  return FIRST_SHOPPERS;
}
