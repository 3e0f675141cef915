import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { configSchema } from '../../schema/config/index.js';
import { MINUTE_MS } from '../../schema/time.js';
import { Random } from '../../services/demo/random.js';
import { packagePath } from '../../services/platform/package-files.js';
import { event, PLANTED, START } from './planted.js';

// A copy of the source is changed as the manual says: one file, and one line in the list. The list is also reversed.

const config = configSchema.parse({});
const copy = realpathSync(mkdtempSync(join(tmpdir(), 'freshet-signal-')));
let plain;
let extended;

async function load(root) {
  const paths = [
    'services/evaluate/scratch-shop',
    'jobs/rows/table',
    'jobs/ranker/learning/progress',
    'jobs/ranker/signals/index',
  ];
  return Object.assign({}, ...(await Promise.all(paths.map((path) => import(join(root, `${path}.ts`))))));
}

beforeAll(async () => {
  for (const name of ['jobs', 'schema', 'services', 'package.json', 'tsconfig.json']) {
    cpSync(packagePath(name), join(copy, name), { recursive: true });
  }
  for (const name of ['node_modules', 'dist']) symlinkSync(packagePath(name), join(copy, name), 'junction');
  const manual = readFileSync(packagePath('docs/recommendations.md'), 'utf8');
  writeFileSync(join(copy, 'jobs/ranker/signals/bargain.ts'), /```ts\n(.+?)```/s.exec(manual)[1]);
  const list = join(copy, 'jobs/ranker/signals/index.ts');
  const source = readFileSync(list, 'utf8').replace(/\]\);\n$/, '  bargain,\n].reverse());\n');
  writeFileSync(list, `import { bargain } from './bargain.js';\n${source}`);
  [plain, extended] = [await load(packagePath('.')), await load(copy)];
});
afterAll(() => rmSync(copy, { recursive: true }));

/** The shop as another build finds it in the store. */
function reopen(shop, from, to, log) {
  const reopened = new to.ScratchShop(config, log);
  for (const table of from.definedTables.filter(({ name }) => name.startsWith('r_'))) {
    const twin = to.definedTables.find(({ name }) => name === table.name);
    for (const [key, row] of shop.rows.all(table))
      reopened.rows.all(twin).set(key, twin.decode(Buffer.from(table.encode(row))));
  }
  return reopened;
}

it('changes nothing in a trained model while it has nothing to measure, and nothing when it is removed again', async () => {
  const log = PLANTED.paths();
  const shop = new plain.ScratchShop(config, log);
  shop.apply(log.events);
  const added = reopen(shop, plain, extended, log);
  const removed = reopen(added, extended, plain, log);
  for (const productId of [['p10'], ['p3', 'p77'], []]) {
    const expected = await shop.list('best', { productId });
    expect(expected[0].score).toBeGreaterThan(0);
    expect(await added.list('best', { productId })).toEqual(expected);
    expect(await removed.list('best', { productId })).toEqual(expected);
  }
});

/** Each day has new products, half of them cheap. Every user chooses one of those, after a stranger has seen them all. */
function bargainHunters() {
  const random = new Random('bargains');
  const products = new Map();
  const days = Array.from({ length: 40 }, (_, day) => {
    const time = START + day * 1440 * MINUTE_MS;
    const ids = Array.from({ length: 20 }, (_, n) => `d${day}-${n}`);
    ids.forEach((id, n) => products.set(id, { id, price: n % 2 ? 2 : 90, available: true, attributes: {} }));
    return [
      ...ids.map((id) => event(`stranger${day}`, id, time)),
      ...[1, 2, 3, 4, 5, 6].map((n) => event(`u${day}-${n}`, ids[1 + 2 * random.between(0, 9)], time + n * MINUTE_MS)),
    ];
  });
  return { products, users: new Map(), days };
}

it('is learned by a model that was trained without it, and gives its reason', async () => {
  const log = bargainHunters();
  const shop = new plain.ScratchShop(config, log);
  shop.apply(log.days.slice(0, 10).flat());
  const added = reopen(shop, plain, extended, log);
  for (const one of [shop, added]) one.apply(log.days.slice(10).flat().slice(0, -6));

  const cheapIn = (items) => items.filter(({ product }) => product.price === 2).length;
  const items = await added.list('best', { limit: 10 });
  expect(cheapIn(items)).toBe(10);
  expect(cheapIn(await shop.list('best', { limit: 10 }))).toBeLessThan(10);
  const { influence } = added.rows.get(extended.progressRows, 0);
  expect(influence[extended.SIGNALS.findIndex(({ name }) => name === 'bargain')]).toBeGreaterThan(0.2);
  expect((await added.list('best', { limit: 100 })).map(({ reason }) => reason.signal)).toContain('bargain');
});

it('gives finite scores whatever a signal measures', async () => {
  const bargain = extended.SIGNALS.find(({ name }) => name === 'bargain');
  const { measure } = bargain;
  bargain.measure = ({ products }) => products.map((product) => [NaN, Infinity, -1, 1e300, undefined][product % 5]);
  const log = PLANTED.paths();
  const shop = new extended.ScratchShop(config, log);
  shop.apply(log.events.slice(0, 600));
  const items = await shop.list('best', { productId: ['p10'] });
  bargain.measure = measure;
  expect(items.filter(({ score }) => score > 0 && score <= 1)).toHaveLength(10);
  expect(shop.rows.get(extended.progressRows, 0).examples).toBeGreaterThan(590);
});
