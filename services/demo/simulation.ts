import type { Calendar } from '../../schema/calendar.js';
import type { User } from '../../schema/catalogue.js';
import type { ShopEvent } from '../../schema/event.js';
import type { Impression } from '../../schema/submission.js';
import { HOUR_MS, MINUTE_MS } from '../../schema/time.js';
import { ARTICLES } from './products.js';
import { Random } from './random.js';
import { Seasons } from './seasons.js';
import { shopperOf } from './shoppers.js';
import { Timeline } from './timeline.js';
import { Visit, type Placement, type Steps, type Storefront } from './visit.js';

/** The shop had these customers before its history begins. */
export const FIRST_SHOPPERS = 400;
const NEWCOMER_SHARE = 0.2;
const RECENT_SHOPPERS = 300;

/** A crowd arrives as the demo opens and then thins out, so that there is something to watch at any hour. */
const CROWD_VISITS_PER_HOUR = 240;
const CROWD_HALF_LIFE_MS = 25 * MINUTE_MS;
const LONGEST_GAP_MS = 2 * MINUTE_MS;

/** The share of pages that show a list. Lists are most of what the history costs to make. */
const LIST_SHARES: Record<Placement, number> = { home: 0.15, product: 0.015, cart: 0.15 };

const BY_ID = new Map(ARTICLES.map((article) => [article.product.id, article]));

export interface Setting {
  start: number;
  crowdAt: number;
  /** How many shoppers there are so far. */
  shoppers: number;
  calendar: Calendar;
  sells(productId: string): boolean;
  showList(page: { userId: string; placement: Placement; productId: string[] }, time: number): Promise<Impression>;
}

export interface Happenings {
  newcomers: User[];
  events: ShopEvent[];
  impressions: Impression[];
}

/** The shop's traffic, from `start` on. History and live traffic are the same simulation, run at different speeds. */
export class Simulation {
  shoppers: number;
  readonly #setting: Setting;
  readonly #timeline: Timeline;
  readonly #random: Random;
  #happened: Happenings = { newcomers: [], events: [], impressions: [] };

  constructor(setting: Setting) {
    this.shoppers = setting.shoppers;
    this.#setting = setting;
    this.#random = new Random(`traffic ${setting.start}`);
    this.#timeline = new Timeline(setting.start);
    this.#timeline.add(this.#arrivals());
  }

  get now(): number {
    return this.#timeline.now;
  }

  /** All that happens from now until `end`, in time order. */
  async runUntil(end: number): Promise<Happenings> {
    this.#happened = { newcomers: [], events: [], impressions: [] };
    await this.#timeline.runUntil(end);
    return this.#happened;
  }

  async *#arrivals(): Steps {
    const { calendar, crowdAt } = this.#setting;
    const seasons = new Seasons(calendar);
    const storefront = this.#storefront();
    for (;;) {
      const crowd = this.now < crowdAt ? 0 : CROWD_VISITS_PER_HOUR * 2 ** ((crowdAt - this.now) / CROWD_HALF_LIFE_MS);
      const gapMs = this.#random.wait(HOUR_MS / (seasons.visitsPerHour(this.now) + crowd));
      // Arrivals have no memory, so a long wait can be cut short and drawn again at the rate that then holds.
      yield Math.min(gapMs, LONGEST_GAP_MS);
      if (gapMs > LONGEST_GAP_MS) continue;
      this.#timeline.add(new Visit(this.#nextShopper(), seasons.dayAt(this.now), storefront, this.#random).steps());
    }
  }

  /** A newcomer, someone who came for the first time lately, or a regular: the lower the number, the more loyal. */
  #nextShopper() {
    const random = this.#random;
    if (random.chance(NEWCOMER_SHARE)) {
      const newcomer = shopperOf(++this.shoppers);
      this.#happened.newcomers.push(newcomer.user);
      return newcomer;
    }
    if (random.chance(0.2)) return shopperOf(this.shoppers - random.between(0, RECENT_SHOPPERS - 1));
    return shopperOf(1 + Math.floor(this.shoppers * random.next() ** 1.25));
  }

  #storefront(): Storefront {
    const { sells, showList, crowdAt } = this.#setting;
    return {
      sells: ({ product }) => sells(product.id),
      record: (event) => this.#happened.events.push({ ...event, time: this.now }),
      show: async (userId, placement, productId) => {
        if (!this.#random.chance(LIST_SHARES[placement] * (this.now < crowdAt ? 1 : 3))) return undefined;
        const impression = await showList({ userId, placement, productId }, this.now);
        this.#happened.impressions.push(impression);
        return {
          id: impression.recommendationId,
          articles: impression.productIds.flatMap((id) => BY_ID.get(id) ?? []),
        };
      },
    };
  }
}
