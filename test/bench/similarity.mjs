// The kernels for `px` and `ux`, stores left out, beside CosineRecommender of `implicit` on two threads.
//
//   node test/bench/similarity.mjs [--events 2000000] [--log PATH] [--python python3]
//
// Each side is timed from a sparse matrix in memory to the best 50 of every row. The peer needs `pip install implicit`.
import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { measure, spreadRows, transpose } from '../../dist/jobs/similarity/matrix.js';
import { planSearch } from '../../dist/jobs/similarity/plan.js';
import { userHistory } from '../../dist/jobs/user-history/tables.js';
import { readMatrix } from '../../dist/services/recompute/recompute-tables.js';
import { figure, skipped, timed } from './support/figures.mjs';
import { scratchFolder } from './support/scratch.mjs';
import { importedStore, readOptions } from './support/shop.mjs';
import { withTables } from './support/tables.mjs';

const options = readOptions({ python: 'python3' });
const { data } = await importedStore(options);
const { matrix: histories } = await withTables(data, (bulk) => readMatrix(bulk, userHistory, true));

function peerTimes() {
  if (spawnSync(options.python, ['-c', 'import implicit']).status !== 0) return undefined;
  const files = ['starts', 'columns'].map((part) => {
    const file = join(scratchFolder(), part);
    writeFileSync(file, histories[part]);
    return file;
  });
  const script = fileURLToPath(new URL('peers/implicit_cosine.py', import.meta.url));
  return JSON.parse(
    execFileSync(options.python, [script, ...files, String(histories.width), '2'], { encoding: 'utf8' }),
  );
}

const peer = peerTimes();
for (const [name, matrix] of Object.entries({ px: transpose(histories), ux: histories })) {
  const own = await timed(() => planSearch(measure(matrix)).search.find(spreadRows(matrix.height)));
  figure(`${name}, ${matrix.height.toLocaleString('en')} rows`, own.seconds, 's');
  figure(`${name}, CPU time`, own.cpuSeconds, 's');
  if (!peer) {
    skipped(`${name}, implicit`, `${options.python} cannot import it`);
    continue;
  }
  figure(`${name}, implicit`, peer[name].seconds, 's');
  figure(`${name}, implicit's CPU time`, peer[name].cpuSeconds, 's');
  figure(`${name} against implicit`, own.seconds / peer[name].seconds, 'x the time', { atMost: 1.5 });
}
