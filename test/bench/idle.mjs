// The share of a core that `freshet serve` uses when nothing happens.
//
//   node test/bench/idle.mjs [--events 2000000] [--log PATH] [--seconds 30]
import { setTimeout as sleep } from 'node:timers/promises';
import { figure, skipped } from './support/figures.mjs';
import { serve, usageOf } from './support/processes.mjs';
import { importedStore, readOptions } from './support/shop.mjs';

const { seconds, ...options } = readOptions({ seconds: 30 });

if (usageOf(process.pid)) {
  const service = await serve((await importedStore(options)).data);
  // Work left from starting up is not idleness.
  await sleep(500 * seconds);
  const before = usageOf(service.pid);
  await sleep(1000 * seconds);
  const after = usageOf(service.pid);
  figure('idle CPU', (100 * (after.cpuSeconds - before.cpuSeconds)) / seconds, '% of a core', { atMost: 2 });
  figure('idle memory', after.megabytes, 'MB');
  await service.stop();
} else skipped('idle CPU', 'it needs Linux');
