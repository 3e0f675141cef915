// Times every dashboard route, and an event's way to the big screen, on a generated store.
//
//   node test/bench/dashboard.mjs [--events 2000000] [--days 400]
//
// The log is made to be awkward: a zone with clock changes, users who come back over the whole span, 500 categories,
// 3,000 cities, and a `source` that is new in half of the events. The service is restarted before the routes are timed,
// and each route is judged by its slowest call, which is usually the first. It runs in cluster mode if the variables
// say so (give it a FRESHET_PREFIX of its own, and start the jobs). It exits 1 if a target is missed.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { toProduct } from '../../dist/schema/catalogue.js';
import { DAY_MS } from '../../dist/schema/time.js';
import { Experiments } from '../../dist/services/analytics/experiments.js';
import { startServer } from '../../dist/services/api/server.js';
import { loadConfig } from '../../dist/services/platform/config.js';
import { Random } from '../../dist/services/demo/random.js';
import { signerOf } from '../../dist/services/attribution/signing.js';
import { openForCommand, openStores } from '../../dist/services/bootstrap/open.js';

const ROUTE_TARGET_MS = 300;
const FEED_TARGET_MS = 1000;
const CALLS = 3;
const BATCH = 5000;

const { values } = parseArgs({
  options: { events: { type: 'string', default: '2000000' }, days: { type: 'string', default: '400' } },
});
const [eventCount, dayCount] = [Number(values.events), Number(values.days)];
const end = Date.now();
const start = end - dayCount * DAY_MS;

async function fill(stores) {
  const random = new Random('dashboard');
  const longTail = (count) => Math.floor(count ** random.next()) - 1;
  const productCount = Math.ceil(eventCount / 40);
  const product = (i) => toProduct({ id: `p${i}`, name: `Product ${i}`, attributes: { category: `c${i % 500}` } });
  await stores.catalogue.putProducts(Array.from({ length: productCount }, (_, i) => product(i)));
  const arms = ['hot', 'best'].map((strategy) => ({ strategy, weight: 1 }));
  const { started: test } = await new Experiments(stores).start({ name: 'bench', arms, metric: 'conversion' });
  const signer = await signerOf(stores.catalogue);

  for (let made = 0; made < eventCount;) {
    const submission = { events: [], controls: [], arrivedAt: Date.now() };
    while (submission.events.length < BATCH && made < eventCount) {
      const userId = `u${Math.floor((eventCount / 20) * random.next() ** 1.5)}`;
      const time = start + Math.floor((made / eventCount) * (end - start));
      const channel = random.pick(['web', 'app', 'mini']);
      const context = { city: `city ${longTail(3000)}`, browser: random.pick(['Chrome', 'Safari', 'Firefox']) };
      let productId = `p${longTail(productCount)}`;
      let recommendationId;
      if (random.chance(0.2)) {
        const { name: arm, strategy } = random.pick(test.arms);
        const placement = `spot ${longTail(20)}`;
        recommendationId = signer.sign({ userId, strategy, placement, experiment: test.id, arm, servedAt: time });
        submission.controls.push({ kind: 'impression', userId, recommendationId, productIds: [productId], time });
      }
      for (let step = 0; made < eventCount && (step === 0 || random.chance(0.85)); step++, made++) {
        const action = step ? random.key({ view: 80, cart: 12, buy: 7, refund: 1 }) : 'view';
        if (step && action === 'view') productId = `p${longTail(productCount)}`;
        const source = random.chance(0.5) ? `link ${made}` : `site ${longTail(100)}`;
        const value = action === 'buy' || action === 'refund' ? random.between(5, 200) : undefined;
        const event = { userId, productId, action, time: time + step, channel, source, context, value };
        submission.events.push(step ? event : { ...event, recommendationId });
      }
    }
    await stores.intake.load(submission);
  }
  await stores.intake.settle();
}

function dashboardPaths() {
  const spans = [...new Set([1, 7, 30, 365, dayCount, 20_000])];
  const ranges = spans.map((days) => [`${days} d`, `from=${new Date(end - (days - 1) * DAY_MS).toISOString()}`]);
  const reports = ['overview?', 'users?', 'funnel?', 'results?'].concat(
    ['channel', 'category', 'city', 'source'].map((field) => `breakdown?by=${field}&`),
  );
  const traffic = Object.entries({ minute: 1, hour: 30, day: dayCount, month: dayCount });
  return [
    ...reports.flatMap((report) => ranges.map(([span, range]) => [`/v1/analytics/${report}`, range, span])),
    ...traffic.map(([by, days]) => [
      `/v1/stats/traffic?by=${by}&limit=10000&`,
      `from=${end - days * DAY_MS}`,
      `${days} d`,
    ]),
    ['/v1/hot?window=24h&', `at=${Math.floor((start + end) / 2)}`, 'past'],
    ...['analytics/hot?by=category', 'analytics/hot?by=channel', 'experiments', 'live/snapshot', 'stats', 'hot']
      .concat([
        'events',
        'events?userId=u77',
        'events?productId=p77',
        'rejections',
        'products?q=77',
        'users',
        'recompute',
      ])
      .map((path) => [`/v1/${path}`, '', '']),
  ];
}

async function slowestCall(url) {
  let slowestMs = 0;
  for (let call = 0; call < CALLS; call++) {
    const began = performance.now();
    const reply = await fetch(url);
    const text = await reply.text();
    if (!reply.ok) throw new Error(`${url}: ${reply.status} ${text}`);
    slowestMs = Math.max(slowestMs, performance.now() - began);
  }
  return slowestMs;
}

/** From sending an event until a snapshot counts it. Each is sent just after a snapshot, which is the worst moment. */
async function slowestPush(url) {
  const reader = (await fetch(`${url}/v1/live`)).body.pipeThrough(new TextDecoderStream()).getReader();
  let text = '';
  async function nextCount() {
    for (let match; ; text += (await reader.read()).value) {
      if (!(match = /event: snapshot\ndata: (.*)\n\n/.exec(text))) continue;
      text = text.slice(match.index + match[0].length);
      return JSON.parse(match[1]).today.events;
    }
  }
  let slowestMs = 0;
  for (let sent = 0, count = await nextCount(); sent < 10; sent++) {
    const began = performance.now();
    const body = JSON.stringify({ userId: 'u1', productId: 'p1', action: 'view' });
    await (await fetch(`${url}/v1/events`, { method: 'POST', body })).text();
    for (const before = count; count === before;) count = await nextCount();
    slowestMs = Math.max(slowestMs, performance.now() - began);
  }
  await reader.cancel();
  return slowestMs;
}

function report(name, ms, targetMs) {
  if (ms > targetMs) process.exitCode = 1;
  console.log(`${ms.toFixed(0).padStart(6)} ms  ${name}${ms > targetMs ? `  OVER ${targetMs} ms` : ''}`);
}

const data = mkdtempSync(join(tmpdir(), 'freshet-bench-'));
const flags = { data, port: 0, timeZone: 'Europe/Berlin', recomputeEvery: 'never', logLevel: 'error' };
const config = loadConfig({ flags });
// No other process has this store, so a command gets all of it, and fills it on two threads.
let stores = await openForCommand(config);
let server;
try {
  await fill(stores);
  await stores.close();
  stores = await openStores(config);
  server = await startServer(stores, config);
  await slowestCall(`${server.url}/health`);
  console.log(`${(await stores.live.counters()).events} events over ${dayCount} days, ${stores.mode}`);
  for (const [path, query, note] of dashboardPaths()) {
    report(`${path.replace(/[?&]$/, '')} ${note}`, await slowestCall(server.url + path + query), ROUTE_TARGET_MS);
  }
  report('from an event to the big screen', await slowestPush(server.url), FEED_TARGET_MS);
} finally {
  await server?.close();
  await stores.close();
  rmSync(data, { recursive: true, force: true });
}
