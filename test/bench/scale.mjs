// How the import's rate holds at ten times the events, and into a running service.
//
//   node test/bench/scale.mjs [--small 1000000]
//
// The larger log has ten times the users and products too.
import { rmSync } from 'node:fs';
import { figure } from './support/figures.mjs';
import { freshet, serve } from './support/processes.mjs';
import { scratchFolder } from './support/scratch.mjs';
import { importCatalogue, importLog, logOf, readOptions } from './support/shop.mjs';

const { small } = readOptions({ small: 1_000_000 });

async function rateOf(log) {
  const data = scratchFolder();
  const { events, seconds, megabytes } = await importLog(log, data);
  rmSync(data, { recursive: true });
  figure(`${events} events`, events / seconds, 'events/s');
  if (megabytes) figure('peak memory', megabytes, 'MB', { atMost: 1500 });
  return events / seconds;
}

const log = logOf({ events: small }, scratchFolder());
const rate = await rateOf(log);

const data = scratchFolder();
await importCatalogue(log, data);
const service = await serve(data);
const { seconds } = await freshet('import', 'events', log.events, '--data', data);
const { events } = await service.call('/v1/stats');
await service.stop();
figure('into a running service', events / seconds / rate, 'x', { atLeast: 0.7 });

const largeRate = await rateOf(logOf({ events: 10 * small }, scratchFolder()));
figure('at ten times the events', largeRate / rate, 'x', { atLeast: 0.85 });
