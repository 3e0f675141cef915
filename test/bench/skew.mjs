// What one product with very many users, and one user with very many products, do to the import and the recompute.
//
//   node test/bench/skew.mjs [--events 2000000]
//
// The generated log gains a product seen by half as many users as it has events, its own users among them, and a user
// who sees a twentieth as many products: by default a million and 100,000. The import is judged by its time for each
// event, and the recompute by its time for each user and product, since each of those gets lists.
import { appendFileSync, copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { figure } from './support/figures.mjs';
import { freshet } from './support/processes.mjs';
import { scratchFolder } from './support/scratch.mjs';
import { importedStore, importLog, logOf, readOptions } from './support/shop.mjs';

const { events } = readOptions();
const [users, products] = [Math.ceil(events / 2), Math.ceil(events / 20)];
const plainLog = logOf({ events });
const skewedLog = { ...plainLog, events: join(scratchFolder(), 'events.csv') };
const afterTheLog = Date.UTC(2026, 0, 12);
copyFileSync(plainLog.events, skewedLog.events);
for (let i = 0, text = ''; i < users; i++) {
  text += `u${i},p0,${afterTheLog + 20 * i},view,web\n`;
  if (i < products) text += `u0,p${i},${afterTheLog + 20 * i},view,web\n`;
  if (text.length < 1e6 && i < users - 1) continue;
  appendFileSync(skewedLog.events, text);
  text = '';
}

const plain = await importedStore({ events });
const plainRecompute = await freshet('recompute', '--data', plain.data);
const data = scratchFolder();
const skewed = await importLog(skewedLog, data);
const skewedRecompute = await freshet('recompute', '--data', data);

const importRatio = skewed.seconds / skewed.events / (plain.imported.seconds / events);
const rowRatio = (users + products) / (events / 20 + events / 40);
figure('import, plain', plain.imported.seconds, 's');
figure('import, skewed', skewed.seconds, 's');
figure('import, skewed against plain', importRatio, 'x an event', { atMost: 1.25 });
figure('recompute, plain', plainRecompute.seconds, 's');
figure('recompute, skewed', skewedRecompute.seconds, 's');
if (skewedRecompute.megabytes) figure('recompute, skewed, peak memory', skewedRecompute.megabytes, 'MB');
figure('recompute, skewed against plain', skewedRecompute.seconds / plainRecompute.seconds / rowRatio, 'x a row', {
  atMost: 1,
});
