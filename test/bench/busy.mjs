// The latency of `best` at 100 requests a second, while the same service recomputes and while it imports.
//
//   node test/bench/busy.mjs [--events 2000000] [--log PATH]
//
// The import is the same log again, under another --source so that every row counts.
import { setTimeout as sleep } from 'node:timers/promises';
import { figure } from './support/figures.mjs';
import { freshet, serve } from './support/processes.mjs';
import { importedStore, logOf, readOptions } from './support/shop.mjs';
import { requestsFor, steady } from './support/traffic.mjs';

const options = readOptions();
const { data } = await importedStore(options);
const service = await serve(data);
const { best } = await requestsFor(service);
await steady(service, best, 100, sleep(2000));

const commands = { recompute: [], import: ['events', logOf(options).events, '--source', 'again'] };
for (const [command, args] of Object.entries(commands)) {
  const running = freshet(command, ...args, '--data', data);
  figure(`best during the ${command}, p99`, (await steady(service, best, 100, running)).p99Ms, 'ms', { atMost: 250 });
  figure(`the ${command}`, (await running).seconds, 's');
}
await service.stop();
