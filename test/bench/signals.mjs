// What each family of signals adds to `best`: the log is evaluated again with that family kept from the model.
//
//   node test/bench/signals.mjs EVENTS [--products FILE] [--users FILE] [--without FAMILY,...]
import { parseArgs } from 'node:util';
import { SIGNALS } from '../../dist/jobs/ranker/signals/index.js';
import { configSchema } from '../../dist/schema/config/index.js';
import { evaluate } from '../../dist/services/evaluate/evaluate.js';
import { logOfFiles } from '../../dist/services/evaluate/read-log.js';

const FAMILIES = {
  nothing: /^$/,
  follows: /^next/,
  'co-visits': /^(after|before|near)-/,
  'co-purchases': /^bought-with/,
  peers: /^similar-/,
  trends: /^(trend-|all-time|opens-visits|best-selling|returned-to)/,
  audience: /^audience/,
  catalogue: /^(attributes-|name-|price)/,
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    products: { type: 'string', multiple: true, default: [] },
    users: { type: 'string', multiple: true, default: [] },
    without: { type: 'string', default: Object.keys(FAMILIES).join() },
  },
});
const families = values.without.split(',');
if (!positionals.length || families.some((family) => !Object.hasOwn(FAMILIES, family))) {
  console.error(`Name a file of events. The families are ${Object.keys(FAMILIES).join(', ')}.`);
  process.exit(2);
}

const config = configSchema.parse({});
const log = await logOfFiles({ ...values, events: positionals }, {}, Infinity, config);
const scales = new Map(SIGNALS.map((signal) => [signal, signal.scale]));
for (const family of families) {
  for (const [signal, scale] of scales) signal.scale = FAMILIES[family].test(signal.name) ? 0 : scale;
  const { strategies } = await evaluate(log, { strategies: ['best'], limit: 20, cases: 2000 }, config);
  console.log(`without ${family.padEnd(13)} NDCG@20 ${strategies[0].ndcg.mean.toFixed(4)}`);
}
