import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../schema/time.js';
import { Random } from '../../services/demo/random.js';

export const SETTINGS = { timeZone: 'America/New_York', churnAfter: '5d', creditWindow: '2d', experimentWindow: '3d' };

export const PRODUCTS = [
  { id: 'p1', attributes: { category: 'shoes' } },
  { id: '007', attributes: { category: ['shoes', '=1+1'] } },
  { id: '商品😀', attributes: { category: '__proto__' } },
  { id: 'a/b', attributes: {} },
];

/** Visits gather at a new year, at both clock changes, and at the turn of a month. 2025 lies whole between them. */
const SEASONS = ['2024-12-28', '2025-10-28', '2025-12-28', '2026-03-03'].map((date) => Date.parse(date));

export const RANGES = [
  ['2024-12-01', '2026-04-01'],
  ['2024-12-30', '2026-01-03'],
  ['2025-10-01', '2025-11-03'],
  ['2025-10-30', '2025-11-02'],
  ['2025-11-02', '2025-11-03'],
  ['2025-11-03', '2025-11-06'],
  ['2026-03-08', '2026-03-09'],
  ['2026-03-09', '2026-03-25'],
  ['2025-06-01', '2025-06-08'],
];

export function shuffled(items, random) {
  return items
    .map((item) => [random.next(), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);
}

/** A small shop's events, impressions and sign-ins. `sign` makes a recommendation's id from its label. */
export function makeHistory(seed, sign, experiment, visits = 350) {
  const random = new Random(seed);
  const users = ['__proto__', '007', ...Array.from({ length: 22 }, (_, i) => `u${i}`)];
  const visitors = Array.from({ length: 12 }, (_, i) => `visitor:${String(i).padStart(32, '0')}`);
  const aliases = visitors.slice(0, 9).map((visitorId, i) => ({ visitorId, userId: users[i % 6] }));
  const productIds = [...PRODUCTS.map(({ id }) => id), 'unknown'];
  const events = [];
  const impressions = [];

  for (let visit = 0; visit < visits; visit++) {
    let userId = random.pick([...users, ...visitors]);
    // Half of the visits begin just before midnight in New York, whichever offset it has.
    const hour = random.chance(0.5) ? random.between(3, 4) : random.between(0, 23);
    let time = random.pick(SEASONS) + random.between(0, 9) * DAY_MS + hour * HOUR_MS + 45 * MINUTE_MS;
    const orderId = random.pick([`o${visit}`, 'o', undefined]);
    const origin = {
      channel: random.pick(['web', 'app', '<b>', undefined]),
      source: random.pick(['search', 'a:b', undefined]),
      context: random.pick([undefined, { city: '北京', browserType: 'Firefox' }, { browser: 'Edge', categoryID: 7 }]),
    };

    const label = {
      strategy: random.pick(['best', 'hot', 'alike']),
      placement: random.pick(['home', 'cart:top', undefined]),
      ...(random.chance(0.4) && { experiment, arm: random.pick(['A', 'B']) }),
    };
    const recommendationId = sign({ ...label, userId, servedAt: Date.now() });
    for (let shown = random.between(0, 2); shown > 0; shown--) {
      const some = [random.pick(productIds), random.pick(productIds)];
      impressions.push({ userId, recommendationId, productIds: some, time, label });
    }

    for (let steps = random.between(1, 7); steps > 0; steps--) {
      const action = random.key({ view: 6, cart: 2, buy: 3, refund: 1, share: 0.3, dislike: 0.3 });
      const carriesId = random.chance(0.5);
      events.push({
        id: `e${events.length}`,
        userId,
        productId: random.pick(productIds),
        action,
        time,
        ...origin,
        ...(action === 'buy' && { orderId }),
        ...((random.chance(0.9) || action === 'refund') && { value: random.between(1, 9999) / 100 }),
        ...(carriesId && { recommendationId, label }),
      });
      time += random.pick([0, 0, 5, 10, 20]) * MINUTE_MS;
      if (random.chance(0.3)) userId = aliases.find(({ visitorId }) => visitorId === userId)?.userId ?? userId;
    }
  }
  return { events, impressions, aliases };
}

/** The history out of order, with a third of it sent twice, in batches of any size. */
export function deliveries({ events, impressions, aliases }, seed, largestBatch) {
  const random = new Random(seed);
  const repeated = (items) => shuffled([...items, ...items.filter(() => random.chance(1 / 3))], random);
  const batches = (kind, items) => {
    const left = repeated(items).map(({ label: _, ...item }) => item);
    const cut = [];
    while (left.length) cut.push({ kind, items: left.splice(0, random.between(1, largestBatch)) });
    return cut;
  };
  const ties = repeated(aliases).map((alias) => ({ kind: 'alias', items: [alias] }));
  return shuffled([...batches('event', events), ...batches('impression', impressions), ...ties], random);
}
