// Requests a second on 32 connections, beside a bare Node server that answers the same bytes.
//
//   node test/bench/serving.mjs [--events 2000000] [--log PATH] [--seconds 10]
//
// Each request is for a random recent user. While lists are read, 200 events a second keep arriving. The last
// figure is of `best` with `reuseListsFor: never`.
import { fileURLToPath } from 'node:url';
import { figure } from './support/figures.mjs';
import { freshet, serve, startServer } from './support/processes.mjs';
import { importedStore, readOptions } from './support/shop.mjs';
import { flatOut, requestsFor, send, steady } from './support/traffic.mjs';

const TARGETS = { best: 0.06, hot: 0.25, event: 0.15 };
const BARE = fileURLToPath(new URL('peers/bare-server.mjs', import.meta.url));

const { seconds, ...options } = readOptions({ seconds: 10 });
const { data } = await importedStore(options);
await freshet('recompute', '--data', data);
const service = await serve(data);
const requests = await requestsFor(service);

const warmed = (server, request) => flatOut(server, request, seconds / 5).then(() => flatOut(server, request, seconds));

for (const [route, atLeast] of Object.entries(TARGETS)) {
  const running = warmed(service, requests[route]);
  const [own] = await Promise.all([running, route !== 'event' && steady(service, requests.tenEvents, 20, running)]);
  const bare = await startServer([BARE, JSON.stringify(await send(service, requests[route]()))]);
  const limit = await warmed(bare, requests[route]);
  await bare.stop();
  figure(route, own.perSecond, 'requests/s');
  figure(`${route}, p99`, own.p99Ms, 'ms', route === 'best' ? { atMost: 50 } : {});
  figure(`${route}, bare server`, limit.perSecond, 'requests/s');
  figure(`${route} against the bare server`, own.perSecond / limit.perSecond, 'x', { atLeast });
}
await service.stop();

const fresh = await serve(data, { FRESHET_REUSE_LISTS_FOR: 'never' });
const running = warmed(fresh, requests.best);
const [own] = await Promise.all([running, steady(fresh, requests.tenEvents, 20, running)]);
figure('best, each page ranked anew', own.perSecond, 'requests/s');
await fresh.stop();
