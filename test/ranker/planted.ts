import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../schema/time.js';
import { Random } from '../../services/demo/random.js';

// Logs in which one thing, and only that, tells what a user chooses next.

export const START = Date.UTC(2026, 0, 5);

export const event = (userId, productId, time, action = 'view', more = {}) => ({
  userId,
  productId,
  time,
  action,
  ...more,
});

function planted(name, count, make, { products = [], users = [] } = {}) {
  const random = new Random(name);
  const events = Array.from({ length: count }, (_, n) => make(n, random)).flat();
  return {
    events: events.sort((a, b) => a.time - b.time),
    products: new Map(products.map((product) => [product.id, { available: true, attributes: {}, ...product }])),
    users: new Map(users.map((user) => [user.id, user])),
  };
}

const range = (length) => Array.from({ length }, (_, n) => n);
/** From 0 up to `size`, the low numbers more often. */
const skewed = (random, size) => Math.floor(size * random.next() ** 2);
const visit = (n, productIds) => productIds.map((id, i) => event(`u${n}`, id, START + n * 5 * MINUTE_MS + i * 1000));

export const PLANTED = {
  /** Each hour has favourites of its own. */
  hourly: () =>
    planted('hourly', 2400, (n, random) => {
      const time = START + n * 30_000;
      const hour = Math.floor((time - START) / HOUR_MS);
      return event(`u${random.between(0, 300)}`, `p${(hour * 37 + skewed(random, 10)) % 150}`, time);
    }),

  /** Each product leads to two others. */
  paths: () =>
    planted('paths', 500, (n, random) => {
      let at = random.between(0, 99);
      return visit(
        n,
        range(4).map(() => `p${(at = (at * 7 + (random.chance(0.7) ? 3 : 41)) % 100)}`),
      );
    }),

  /** Every visit passes one of two hubs, and leaves it by a way that depends on how it came. */
  crossroads: () =>
    planted('crossroads', 600, (n, random) => {
      const [from, hub] = [random.between(0, 11), random.between(0, 1)];
      return visit(n, [`in${from}`, `hub${hub}`, `out${(from + 5 * hub) % 12}`]);
    }),

  /** Users keep to the products of their circle, and buy a basket on some days. There are no clock times. */
  circles: () =>
    planted('circles', 1500, (n, random) => {
      const user = random.between(0, 199);
      const day = START + Math.floor(n / 20) * DAY_MS;
      return range(3).map(() => event(`u${user}`, `p${user % 10}-${skewed(random, 40)}`, day, 'buy'));
    }),

  /** A visit keeps to one category, of a catalogue so large that most products have hardly an event. */
  categories: () =>
    planted(
      'categories',
      500,
      (n, random) => {
        const category = random.between(0, 59);
        return visit(
          n,
          range(3).map(() => `p${category + 60 * random.between(0, 19)}`),
        );
      },
      {
        products: range(1200).map((n) => ({ id: `p${n}`, attributes: { category: `c${n % 60}`, color: `k${n % 7}` } })),
      },
    ),

  /** After a first look at anything, users choose by their sex and age. */
  audiences: () =>
    planted(
      'audiences',
      900,
      (n, random) => visit(n, [`door${random.between(0, 2)}`, `p${n % 2}-${n % 3}-${skewed(random, 12)}`]),
      { users: range(900).map((n) => ({ id: `u${n}`, sex: n % 2 ? 'male' : 'female', age: 25 + 10 * (n % 3) })) },
    ),

  /** Each user buys the same three staples again and again, and now and then looks at what everybody does. */
  staples: () =>
    planted('staples', 1500, (n, random) => {
      const user = random.between(0, 59);
      const time = START + n * HOUR_MS;
      if (random.chance(0.2)) return event(`u${user}`, `p${skewed(random, 60)}`, time);
      return event(`u${user}`, `staple${user}-${random.between(0, 2)}`, time, 'buy');
    }),
};
