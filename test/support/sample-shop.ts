export const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
export const iso = (time) => new Date(time).toISOString();
export const AWKWARD_IDS = [
  '007',
  '7',
  'a/b',
  'a:b',
  'a b',
  'a b ',
  'A B',
  'é',
  'e',
  '商品😀',
  '～',
  '__proto__',
  '50%',
  "o'x",
  'nul\0',
  'x'.repeat(256),
];

/** xorshift32 */
export function seeded(seed) {
  let bits = Math.imul(seed + 1, 0x9e3779b1) || 1;
  const next = () => {
    bits ^= bits << 13;
    bits ^= bits >>> 17;
    bits ^= bits << 5;
    return (bits >>> 0) / 2 ** 32;
  };
  const below = (count) => Math.floor(next() * count);
  const shuffled = (list) =>
    list
      .map((item) => [next(), item])
      .sort((a, b) => a[0] - b[0])
      .map(([, item]) => item);
  return { next, below, shuffled, pick: (list) => list[below(list.length)] };
}

/** A small shop with awkward ids, some of them not in the catalogue, and events in time order that each have an id. */
export function sampleShop({ seed = 1, events: count = 1500, start = Date.UTC(2025, 9, 24), days = 9 } = {}) {
  const { next, below, pick } = seeded(seed);
  const ids = (prefix, more) => [...AWKWARD_IDS, ...Array.from({ length: more }, (_, i) => `${prefix}${i}`)];
  const [userIds, productIds] = [ids('u', 30), ids('p', 20)];
  const products = productIds.slice(0, -3).map((id, i) => ({
    id,
    name: `Product ${i}`,
    price: 1 + below(50),
    attributes: { color: pick(['red', 'blue', '棕色']), category: pick(['toys', 'tea', ['tea', 'sale']]), size: 'M' },
  }));
  const users = userIds.slice(0, -3).map((id) => ({ id, sex: pick(['male', 'female']), age: 5 + below(80) }));

  const events = [];
  while (events.length < count) {
    const visit = { userId: pick(userIds), channel: pick(['web', 'app', undefined]) };
    let time = start + below(days * DAY);
    let productId = pick(productIds);
    for (let steps = 1 + below(7); steps > 0 && events.length < count; steps--) {
      const action = pick([
        'view',
        'view',
        'view',
        'share',
        'favorite',
        'cart',
        'buy',
        next() < 0.2 ? 'dislike' : 'view',
      ]);
      events.push({ ...visit, productId, action, time, ...(action === 'buy' && { value: 1 + below(90) }) });
      time += pick([0, SECOND, 30 * SECOND, 100 * SECOND - 1, 100 * SECOND, 20 * MINUTE]);
      if (next() < 0.35) productId = pick(productIds);
    }
  }
  events.sort((a, b) => a.time - b.time).forEach((event, i) => (event.id = `e${i}`));
  return { userIds, productIds, products, users, events };
}

export async function stock(shop, { products, users, events }) {
  await shop.post('/v1/products', products);
  await shop.post('/v1/users', users);
  if (events?.length) await shop.send(events);
}

/** What a shop answers, by route, to compare before and after something that must change nothing. */
export async function answersOf(shop, { userIds, productIds }) {
  const some = (ids) => [...ids.slice(0, 3), ...ids.slice(9, 12), ...ids.slice(-4)].map(encodeURIComponent);
  const paths = [
    '/v1/products?limit=1000',
    '/v1/users?limit=1000',
    '/v1/hot?limit=50',
    '/v1/hot?window=24h&limit=50',
    ...['minute', 'hour', 'day', 'month'].map((by) => `/v1/stats/traffic?limit=10000&by=${by}`),
    '/v1/stats/traffic?by=day&channel=app',
    ...some(userIds).flatMap((id) =>
      ['history', 'interest', 'profile', 'similar', 'similar?by=interest'].map((what) => `/v1/users/${id}/${what}`),
    ),
    ...some(productIds).flatMap((id) => ['history', 'profile', 'similar'].map((what) => `/v1/products/${id}/${what}`)),
  ];
  const answers = {};
  for (const path of paths) answers[path] = await shop.get(path);
  const { events, streamTime } = await shop.get('/v1/stats');
  const logged = await shop.all('/v1/events?limit=10000');
  const log = logged.map(({ arrivedAt, ...event }) => JSON.stringify(event)).sort();
  return { ...answers, events, streamTime, log };
}
