import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { productInput } from '../../schema/catalogue.js';
import { DAY_MS, HOUR_MS } from '../../schema/time.js';
import { DemoShop } from '../../services/demo/demo-shop.js';
import { claimFolder, demoConfig } from '../../services/demo/own-store.js';
import { ARTICLES, SHELVES } from '../../services/demo/products.js';
import { scratchFolder, startShop } from '../support/shop.js';

afterEach(() => vi.unstubAllEnvs());

function folder() {
  const path = scratchFolder();
  onTestFinished(() => rmSync(path, { recursive: true, force: true }));
  return path;
}

test('every product is one that the API would take, with a name, a picture and a companion of its own', () => {
  const products = ARTICLES.map(({ product }) => productInput.parse(product));
  expect(products.length).toBeGreaterThan(300);
  for (const field of ['id', 'name'])
    expect(new Set(products.map((product) => product[field])).size).toBe(products.length);
  for (const { imageUrl } of products) expect(atob(imageUrl.split(',')[1])).not.toMatch(/NaN|undefined/);
  expect(ARTICLES.filter(({ goesWith }) => !SHELVES.has(goesWith))).toEqual([]);
});

test('the history carries on after a cut and after days away, with no gap and nothing twice', async () => {
  const shop = await startShop();
  onTestFinished(() => shop.close());
  const opening = Date.UTC(2024, 4, 6, 20);
  const play = async (now, until = now) =>
    (await DemoShop.open(shop.stores, shop.config, now, 8 * HOUR_MS)).catchUp(until);
  await play(opening, opening - 4 * HOUR_MS);
  await shop.restart();
  await play(opening);
  await play(opening + 9 * DAY_MS);

  const events = [];
  for await (const batch of shop.stores.log.scan()) events.push(...batch);
  const hours = new Set(events.map(({ time }) => Math.floor((time - opening) / HOUR_MS)));
  const eightBefore = (hour) => Array.from({ length: 8 }, (_, i) => hour - 8 + i);
  expect([...hours].sort((a, b) => a - b)).toEqual([...eightBefore(0), ...eightBefore(9 * 24)]);
  expect(
    new Set(events.map(({ userId, productId, action, time }) => `${userId} ${productId} ${action} ${time}`)).size,
  ).toBe(events.length);

  const userIds = [...new Set(events.map(({ userId }) => userId))];
  const users = await shop.stores.catalogue.getUsers(userIds);
  for (const id of userIds) expect(users.get(id).name).toMatch(/^Shopper \d+ · \w+$/);
  const purchases = events.filter(({ action }) => action === 'buy');
  expect(purchases.length).toBeGreaterThan(10);
  expect(purchases.every(({ orderId, value }) => orderId && value > 0)).toBe(true);
  expect(events.some(({ recommendationId }) => recommendationId)).toBe(true);
  const { items } = await (await fetch(`${shop.url}/v1/experiments`)).json();
  expect(items.flatMap(({ arms }) => arms.map(({ users: count }) => count > 5))).toEqual([true, true]);
});

test("it ignores the settings that say where a shop's data is", () => {
  const file = join(folder(), 'freshet.yaml');
  const addresses = 'hbaseUrl: thrift://hbase.invalid\nredisUrl: redis://redis.invalid';
  writeFileSync(file, `data: real-shop\ntimeZone: Asia/Shanghai\nkafkaBrokers: kafka.invalid:9092\n${addresses}\n`);
  vi.stubEnv('FRESHET_DATA', 'another-real-shop');
  vi.stubEnv('FRESHET_MYSQL_URL', 'mysql://mysql.invalid/shop');
  vi.stubEnv('FRESHET_ELASTICSEARCH_URL', 'http://search.invalid');
  const config = demoConfig(file, { data: 'freshet-demo' });
  expect(config).toMatchObject({ data: 'freshet-demo', timeZone: 'Asia/Shanghai' });
  expect(JSON.stringify(config)).not.toContain('.invalid');
});

test('it takes only a new folder or its own', () => {
  const [own, taken] = [join(folder(), 'new'), folder()];
  claimFolder(own);
  mkdirSync(join(own, 'more'));
  expect(() => claimFolder(own)).not.toThrow();
  writeFileSync(join(taken, 'store.json'), '{}');
  expect(() => claimFolder(taken)).toThrow(/something other than the demo shop/);
  expect(readdirSync(taken)).toEqual(['store.json']);
  expect(() => claimFolder(join(taken, 'store.json', 'below'))).toThrow(/cannot write/);
});
