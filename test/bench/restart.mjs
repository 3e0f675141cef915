// From starting `freshet serve` to its first recommendation: after a clean stop, and after a kill under load.
//
//   node test/bench/restart.mjs [--events 2000000] [--log PATH] [--seconds 10]
import { figure, timed } from './support/figures.mjs';
import { serve } from './support/processes.mjs';
import { importedStore, readOptions } from './support/shop.mjs';
import { flatOut, requestsFor } from './support/traffic.mjs';

const options = readOptions({ seconds: 10 });
const { data } = await importedStore(options);

async function start(name) {
  const { result, seconds } = await timed(async () => {
    const service = await serve(data);
    await service.call('/v1/recommendations');
    return service;
  });
  figure(name, seconds, 's', { atMost: 3 });
  return result;
}

const first = await start('ready after a clean stop');
await flatOut(first, (await requestsFor(first)).event, options.seconds);
const { events } = await first.call('/v1/stats');
await first.stop('SIGKILL');

const second = await start('ready after a kill');
figure('acknowledged events lost or repeated', Math.abs((await second.call('/v1/stats')).events - events), '', {
  atMost: 0,
});
await second.stop();
