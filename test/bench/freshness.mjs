// How soon an event shows in the hot list and in its user's history, in cluster mode, under a steady flow.
//
//   deploy/servers.sh start && eval "$(deploy/servers.sh env)"
//   node test/bench/freshness.mjs [--rate 500] [--seconds 30] [--warm-up 20] [--workers 2]
//
// Requests leave on a fixed schedule, whatever the answers. Five a second carry a probe: a view by a user who has no
// other, of the one product that only probes view. A probe is timed from when its request was due until both
// GET /v1/users/{id}/history and GET /v1/hot show it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { loadConfig } from '../../dist/services/config.js';
import { dropCluster, setUpCluster } from '../../dist/services/stores/cluster/setup.js';

const REQUESTS_PER_SECOND = 50;
const REQUESTS_PER_PROBE = 10;
const LOOK_EVERY_MS = 40;
const [USERS, PRODUCTS] = [10_000, 2000];

const text = (fallback) => ({ type: 'string', default: fallback });
const options = { rate: text('500'), seconds: text('30'), 'warm-up': text('20'), workers: text('2') };
const { rate, seconds, 'warm-up': warmUp, workers } = parseArgs({ options }).values;
if (!process.env.FRESHET_KAFKA_BROKERS) throw new Error('this measures cluster mode: see the first lines of the file');

const env = { ...process.env, FRESHET_PREFIX: `bench${Date.now().toString(36)}_`, FRESHET_LOG_LEVEL: 'warn' };
const main = fileURLToPath(new URL('../../dist/services/cli/main.js', import.meta.url));
const children = [];
process.on('exit', () => children.forEach((child) => child.kill('SIGKILL')));
function launch(...args) {
  children.push(spawn(process.execPath, [main, ...args], { env, stdio: ['ignore', 'pipe', 'inherit'] }));
  return children.at(-1);
}

await setUpCluster(loadConfig({ env }));
for (let i = 0; i < Number(workers); i++) launch('jobs');
const [url] = /http\S+/.exec((await once(launch('serve', '--port', '0').stdout, 'data'))[0]);

async function call(path, body) {
  const post = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
  const reply = await fetch(url + path, body && post);
  if (!reply.ok) throw new Error(`${path}: ${reply.status} ${await reply.text()}`);
  return reply.json();
}

let seed = 1;
const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
const list = (length, make) => Array.from({ length }, (_, i) => make(i));
const someEvent = () => ({
  userId: `u${Math.floor(USERS * random() ** 1.5)}`,
  productId: `p${Math.floor(PRODUCTS * random() ** 2)}`,
  action: random() < 0.85 ? 'view' : random() < 0.6 ? 'cart' : 'buy',
});
await call(
  '/v1/products',
  list(PRODUCTS, (i) => ({ id: `p${i}`, attributes: { category: `c${i % 40}`, color: `k${i % 9}` } })),
);
await call(
  '/v1/users',
  list(USERS, (i) => ({ id: `u${i}`, sex: i % 2 ? 'male' : 'female', age: 15 + (i % 55) })),
);
await call(
  '/v1/events?wait=true',
  list(200, () => ({ ...someEvent(), productId: 'probe' })),
);

const probeScore = async () =>
  (await call('/v1/hot?limit=100')).items.find(({ productId }) => productId === 'probe').score;

/** The probes that are waiting share each look at the hot list, so that looking does not grow with the delay. */
let look;
const nextScore = () =>
  (look ??= sleep(LOOK_EVERY_MS)
    .then(probeScore)
    .finally(() => (look = undefined)));

async function probe(number, dueAt) {
  while ((await nextScore()) <= 200 + number);
  while ((await call(`/v1/users/probe${number}/history`)).items.length === 0) await sleep(LOOK_EVERY_MS);
  return performance.now() - dueAt;
}

const pending = [];
const delays = [];
const startedAt = performance.now();
for (let request = 0; request < (Number(warmUp) + Number(seconds)) * REQUESTS_PER_SECOND; request++) {
  const dueAt = startedAt + (1000 * request) / REQUESTS_PER_SECOND;
  await sleep(Math.max(0, dueAt - performance.now()));
  const events = list(Math.round(rate / REQUESTS_PER_SECOND), someEvent);
  const number = request / REQUESTS_PER_PROBE;
  if (Number.isInteger(number)) events[0] = { userId: `probe${number}`, productId: 'probe', action: 'view' };
  const isTimed = Number.isInteger(number) && request >= warmUp * REQUESTS_PER_SECOND;
  pending.push(call('/v1/events', events).then(async () => isTimed && delays.push(await probe(number, dueAt))));
}
await Promise.all(pending);

delays.sort((a, b) => a - b);
const at = (share) => `${delays[Math.ceil(share * delays.length) - 1].toFixed(0)} ms`;
console.log(
  `${rate} events/s, ${workers} workers, ${delays.length} probes: p50 ${at(0.5)}, p99 ${at(0.99)}, worst ${at(1)}`,
);
await Promise.all(children.map((child) => (child.kill(), once(child, 'exit'))));
await dropCluster(loadConfig({ env }));
