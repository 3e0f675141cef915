// `freshet import events` through every job, from start to exit, beside the six jobs on Apache Flink.
//
//   node test/bench/import.mjs [--events 2000000] [--log PATH] [--flink hashmap|rocksdb|none]
//
// Flink needs Java 17 and Maven, and reads only the generated log. `hashmap` keeps all its state in memory.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { flinkSeconds, hasFlinkTools } from './peers/flink.mjs';
import { figure, skipped } from './support/figures.mjs';
import { importedStore, logOf, readOptions } from './support/shop.mjs';

const options = readOptions({ flink: 'hashmap' });
if (!['hashmap', 'rocksdb', 'none'].includes(options.flink))
  throw new Error('--flink must be hashmap, rocksdb or none');
const { data, imported } = await importedStore(options);
const { events, seconds, cpuSeconds, megabytes } = imported;
const files = readdirSync(data, { recursive: true });
const bytes = files.reduce((sum, file) => sum + statSync(join(data, file)).size, 0);

figure('events', events);
figure('import', events / seconds, 'events/s');
if (megabytes) {
  figure('CPU time', (1e6 * cpuSeconds) / events, 'µs an event');
  figure('peak memory', megabytes, 'MB', { atMost: 1500 });
}
figure('on disk', bytes / events, 'B an event', { atMost: 400 });

if (options.flink === 'none' || options.log)
  skipped('Flink', options.log ? 'it reads only the generated log' : 'not asked for');
else if (!hasFlinkTools()) skipped('Flink', 'Java and Maven are not installed');
else {
  const peerSeconds = flinkSeconds(logOf(options).folder, options.flink);
  figure(`Flink, ${options.flink}`, events / peerSeconds, 'events/s');
  figure('import against Flink', peerSeconds / seconds, 'x', { atLeast: 1.2 });
}
