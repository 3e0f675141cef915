import type { Action } from '../../schema/actions.js';
import type { ShopEvent } from '../../schema/event.js';
import { DAY_MS, SECOND_MS } from '../../schema/time.js';
import { CATEGORIES } from './departments.js';
import { SHELVES, type Article } from './products.js';
import type { Random } from './random.js';
import type { Day } from './seasons.js';
import type { Shopper } from './shoppers.js';

export type Placement = 'home' | 'product' | 'cart';

export interface ShownList {
  id: string;
  articles: Article[];
}

/** The shop as a shopper meets it, at the simulation's present time. */
export interface Storefront {
  record(event: Omit<ShopEvent, 'time'>): void;
  /** Undefined when the page shows no list. */
  show(userId: string, placement: Placement, productIds: string[]): Promise<ShownList | undefined>;
  sells(article: Article): boolean;
}

/** It yields how many milliseconds pass before its next step. */
export type Steps = AsyncGenerator<number, void>;

/** Each source's share of the visits, and how much readier than usual they are to buy. */
const SOURCES = {
  search: [34, 1],
  direct: [27, 1.2],
  social: [17, 0.55],
  ads: [12, 0.75],
  newsletter: [5, 1.5],
  referral: [5, 1],
} as const;
type Source = keyof typeof SOURCES;

const FITTED = ['Tops', 'Dresses & skirts', 'Coats', 'Shoes'];

/** One shopper's visit: they browse, fill a cart, perhaps pay for it, and days later perhaps send something back. */
export class Visit {
  readonly #source: Source;
  readonly #details: Pick<ShopEvent, 'userId' | 'channel' | 'source' | 'context'>;
  readonly #seen = new Set<Article>();
  readonly #cart: Article[] = [];

  constructor(
    private readonly shopper: Shopper,
    private readonly day: Day,
    private readonly shop: Storefront,
    private readonly random: Random,
  ) {
    const { user, province, city, browser, hasApp } = shopper;
    const channel = hasApp && random.chance(0.85) ? 'app' : random.key({ web: 55, 'mobile web': 45 });
    const network = channel === 'web' ? random.key({ wifi: 7, wired: 3 }) : random.key({ wifi: 5, '5G': 3, '4G': 2 });
    const sources = Object.keys(SOURCES) as Source[];
    this.#source =
      day.hasNewsletter && random.chance(0.17)
        ? 'newsletter'
        : random.weighted(sources, (source) => SOURCES[source][0]);
    const context = { country: 'United States', province, city, network, browser: channel === 'app' ? 'App' : browser };
    this.#details = { userId: user.id, channel, source: this.#source, context };
  }

  async *steps(): Steps {
    const { random } = this;
    let last: Article | undefined;
    do {
      const clicked = await this.#offer(last ? 'product' : 'home', last ? [last] : []);
      if (clicked) yield this.#pause(5);
      last = clicked?.article ?? this.#wander(last);
      if (!this.shop.sells(last)) return;
      yield* this.#look(last, clicked?.recommendationId);
    } while (random.chance(this.#seen.size === 1 ? 0.72 : 0.8));

    if (!this.#cart.length) return;
    const extra = await this.#offer('cart', this.#cart);
    if (extra) yield* this.#look(extra.article, extra.recommendationId);
    if (random.chance(0.33)) yield* this.#pay();
  }

  /** The shopper scans the list from the top, and clicks the first that takes their fancy, if any does. */
  async #offer(placement: Placement, at: Article[]) {
    const list = await this.shop.show(
      this.shopper.user.id,
      placement,
      at.map(({ product }) => product.id),
    );
    const article = list?.articles.find(
      (offered, place) =>
        !this.#seen.has(offered) && this.random.chance((0.4 * this.shopper.liking(offered)) / (1 + place / 3)),
    );
    return article && { article, recommendationId: list!.id };
  }

  /** From one product, shoppers mostly compare others of its kind, or go on to what goes with it. */
  #wander(from: Article | undefined): Article {
    const { random, shopper } = this;
    const way = from ? random.key({ kind: 40, goesWith: 20, category: 22, elsewhere: 18 }) : 'elsewhere';
    const shelf = way === 'elsewhere' ? random.weighted(CATEGORIES, shopper.pull) : from![way];
    return random.weighted(
      SHELVES.get(shelf)!,
      (article) => shopper.liking(article) * this.day.attention(article) * (this.#seen.has(article) ? 0.1 : 1),
    );
  }

  async *#look(article: Article, recommendationId?: string): Steps {
    const { random } = this;
    const companion = this.#cart.some(({ goesWith }) => goesWith === article.kind);
    const desire =
      (0.04 + 0.26 * this.shopper.liking(article)) * (60 / article.product.price) ** 0.3 * (companion ? 3 : 1);
    this.#seen.add(article);
    this.#record('view', article, { recommendationId });
    yield this.#pause(14);

    if (random.chance(desire * SOURCES[this.#source][1]) && !this.#cart.includes(article)) {
      this.#cart.push(article);
      this.#record('cart', article);
    } else if (random.chance(0.6 * desire)) this.#record(random.key({ favorite: 3, share: 1 }), article);
    else if (random.chance(0.003)) this.#record('dislike', article);
    yield this.#pause(5);
  }

  async *#pay(): Steps {
    const { random } = this;
    yield this.#pause(25);
    const orderId = `order-${random.between(10_000_000, 99_999_999)}`;
    const lines = this.#cart.map((article) => {
      const quantity = article.product.price < 30 && random.chance(0.3) ? random.between(2, 4) : 1;
      return { article, line: { orderId, quantity, value: Number((quantity * article.product.price).toFixed(2)) } };
    });
    for (const { article, line } of lines) this.#record('buy', article, line);

    const returned = lines.filter(({ article }) => random.chance(FITTED.includes(article.category) ? 0.14 : 0.04));
    if (!returned.length) return;
    yield random.between(1, 4) * DAY_MS + this.#pause(1800);
    for (const { article, line } of returned) this.#record('refund', article, line);
  }

  #record(action: Action, { product }: Article, more?: Partial<ShopEvent>): void {
    this.shop.record({ ...this.#details, productId: product.id, action, ...more });
  }

  #pause(meanSeconds: number): number {
    return SECOND_MS + this.random.wait(meanSeconds * SECOND_MS);
  }
}
