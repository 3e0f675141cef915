// How soon an event shows in the hot list and in its user's history, in cluster mode, under a steady flow.
//
//   deploy/servers.sh start && eval "$(deploy/servers.sh env)"
//   node test/bench/freshness.mjs [--rate 500] [--seconds 30] [--warm-up 20] [--workers 2]
//
// Requests leave on a fixed schedule, whatever the answers. Five a second carry a probe: a view by a user who has no
// other, of the one product that only probes view. A probe is timed from when its request was due until both
// GET /v1/users/{id}/history and GET /v1/hot show it.
import { setTimeout as sleep } from 'node:timers/promises';
import { onScratchCluster } from './support/cluster.mjs';
import { figure, quantile } from './support/figures.mjs';
import { serve } from './support/processes.mjs';
import { scratchFolder } from './support/scratch.mjs';
import { readOptions } from './support/shop.mjs';
import { send } from './support/traffic.mjs';

const REQUESTS_PER_SECOND = 50;
const REQUESTS_PER_PROBE = 10;
const LOOK_EVERY_MS = 40;
const [USERS, PRODUCTS] = [10_000, 2000];
/** Enough views to put the probes' product on the hot list. */
const HEAD_START = 200;

const {
  rate,
  seconds,
  'warm-up': warmUp,
  workers,
} = readOptions({ rate: 500, seconds: 30, 'warm-up': 20, workers: 2 });

let seed = 1;
const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
const list = (length, make) => Array.from({ length }, (_, i) => make(i));
const someEvent = () => ({
  userId: `u${Math.floor(USERS * random() ** 1.5)}`,
  productId: `p${Math.floor(PRODUCTS * random() ** 2)}`,
  action: random() < 0.85 ? 'view' : random() < 0.6 ? 'cart' : 'buy',
});
const post = (service, path, items) => send(service, { path, body: JSON.stringify(items) });

async function stockShop(service) {
  const products = list(PRODUCTS, (i) => ({ id: `p${i}`, attributes: { category: `c${i % 40}`, color: `k${i % 9}` } }));
  const users = list(USERS, (i) => ({ id: `u${i}`, sex: i % 2 ? 'male' : 'female', age: 15 + (i % 55) }));
  const views = list(HEAD_START, () => ({ ...someEvent(), productId: 'probe' }));
  await post(service, '/v1/products', products);
  await post(service, '/v1/users', users);
  await post(service, '/v1/events?wait=true', views);
}

const probeScore = async (service) =>
  (await service.call('/v1/hot?limit=100')).items.find(({ productId }) => productId === 'probe').score;

/** The probes that are waiting share each look at the hot list, so that looking does not grow with the delay. */
let look;
const nextScore = (service) =>
  (look ??= sleep(LOOK_EVERY_MS)
    .then(() => probeScore(service))
    .finally(() => (look = undefined)));

async function probe(service, number, dueAt) {
  while ((await nextScore(service)) <= HEAD_START + number);
  while ((await service.call(`/v1/users/probe${number}/history`)).items.length === 0) await sleep(LOOK_EVERY_MS);
  return performance.now() - dueAt;
}

async function delaysUnderFlow(service) {
  const [pending, delays] = [[], []];
  const startedAt = performance.now();
  for (let request = 0; request < (warmUp + seconds) * REQUESTS_PER_SECOND; request++) {
    const dueAt = startedAt + (1000 * request) / REQUESTS_PER_SECOND;
    await sleep(Math.max(0, dueAt - performance.now()));
    const events = list(Math.round(rate / REQUESTS_PER_SECOND), someEvent);
    const number = request / REQUESTS_PER_PROBE;
    if (Number.isInteger(number)) events[0] = { userId: `probe${number}`, productId: 'probe', action: 'view' };
    const isTimed = Number.isInteger(number) && request >= warmUp * REQUESTS_PER_SECOND;
    const posted = post(service, '/v1/events', events);
    pending.push(posted.then(async () => isTimed && delays.push(await probe(service, number, dueAt))));
  }
  await Promise.all(pending);
  return delays;
}

await onScratchCluster(workers, async (variables) => {
  const service = await serve(scratchFolder(), variables);
  await stockShop(service);
  const delays = await delaysUnderFlow(service);
  await service.stop();
  figure(`median of ${delays.length} probes`, quantile(delays, 0.5), 'ms');
  figure('p99', quantile(delays, 0.99), 'ms', { atMost: 1000 });
  figure('worst', quantile(delays, 1), 'ms');
});
