// Whether memory levels off under a steady mix: each second 100 lists, 20 hot lists and 500 events, and a recompute in
// the middle of each quarter.
//
//   node test/bench/memory.mjs [--events 2000000] [--log PATH] [--minutes 20]
import { setTimeout as sleep } from 'node:timers/promises';
import { figure, quantile, skipped } from './support/figures.mjs';
import { freshet, serve, usageOf } from './support/processes.mjs';
import { importedStore, readOptions } from './support/shop.mjs';
import { requestsFor, steady } from './support/traffic.mjs';

const RATES = { best: 100, hot: 20, tenEvents: 50 };

const options = readOptions({ minutes: 20 });
const quarterMs = options.minutes * 15_000;

async function medianMegabytes(service, requests, data) {
  const samples = [];
  const watch = setInterval(() => samples.push(usageOf(service.pid).megabytes), 200);
  const over = Promise.all([sleep(quarterMs), sleep(quarterMs / 2).then(() => freshet('recompute', '--data', data))]);
  await Promise.all(Object.entries(RATES).map(([name, rate]) => steady(service, requests[name], rate, over)));
  clearInterval(watch);
  return quantile(samples, 0.5);
}

if (usageOf(process.pid)) {
  const { data } = await importedStore(options);
  const service = await serve(data);
  const requests = await requestsFor(service);
  const medians = [];
  for (const quarter of [1, 2, 3, 4]) {
    medians.push(await medianMegabytes(service, requests, data));
    figure(`median memory, quarter ${quarter}`, medians.at(-1), 'MB');
  }
  figure('the last quarter against the third', medians[3] / medians[2], 'x', { atMost: 1.1 });
  await service.stop();
} else skipped('memory', 'it needs Linux');
