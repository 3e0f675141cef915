// The whole of `freshet recompute` beside the import of the same log, and the recall of the lists that it stored.
//
//   node test/bench/recompute.mjs [--events 2000000] [--log PATH] [--sample 300]
//
// Recall is checked on random rows against plain loops, which share nothing with the kernels or their own sample.
import { similarityTables } from '../../dist/jobs/similarity/tables.js';
import { matricesOf, SHARES } from '../../dist/services/recompute/recompute-tables.js';
import { figure, skipped } from './support/figures.mjs';
import { freshet } from './support/processes.mjs';
import { importedStore, readOptions } from './support/shop.mjs';
import { withTables } from './support/tables.mjs';

const options = readOptions({ sample: 300 });
const { data, imported } = await importedStore(options);
const cost = await freshet('recompute', '--data', data);
figure('recompute', cost.seconds, 's');
if (cost.megabytes) {
  figure('CPU time', cost.cpuSeconds, 's');
  figure('peak memory', cost.megabytes, 'MB');
}
figure('recompute against the import', cost.seconds / imported.seconds, 'x the time', { atMost: 1 });

function cosinesWith({ height, width, starts, columns, values }, row) {
  const own = new Float64Array(width);
  for (let at = starts[row]; at < starts[row + 1]; at++) own[columns[at]] = values ? values[at] : 1;
  const ownSquare = own.reduce((sum, value) => sum + value * value, 0);
  const cosines = new Float64Array(height);
  for (let other = 0; other < height; other++) {
    let dot = 0;
    let square = 0;
    for (let at = starts[other]; at < starts[other + 1]; at++) {
      const value = values ? values[at] : 1;
      dot += value * own[columns[at]];
      square += value * value;
    }
    if (other !== row) cosines[other] = dot / Math.sqrt(square * ownSquare);
  }
  return cosines;
}

async function checkRecall(bulk, share) {
  for await (const [name, { matrix, rowIds }] of matricesOf(bulk, share)) {
    const numbers = new Map(rowIds.map((id, row) => [id, row]));
    const sampled = rowIds.filter(() => Math.random() < options.sample / rowIds.length);
    const stored = new Map(sampled.map((id) => [id, []]));
    for await (const batch of bulk.scan(similarityTables[name])) {
      for (const [id, { keys }] of batch) if (stored.has(id)) stored.set(id, keys);
    }
    let [wanted, found] = [0, 0];
    for (const [id, neighbours] of stored) {
      const cosines = cosinesWith(matrix, numbers.get(id));
      const best = cosines
        .filter((cosine) => cosine > 0)
        .sort()
        .slice(-50);
      wanted += best.length;
      found += [...new Set(neighbours)].filter((other) => cosines[numbers.get(other)] >= best[0] - 0.001).length;
    }
    const label = `recall of ${name}, ${matrix.height.toLocaleString('en')} rows`;
    if (wanted) figure(label, found / wanted, '', { atLeast: matrix.height <= 25_000 ? 1 : 0.95 });
    else skipped(label, 'no row has neighbours');
  }
}

for (const share of SHARES) await withTables(data, (bulk) => checkRecall(bulk, share));
