import { afterAll, beforeAll, expect, test } from 'vitest';
import { FreshetError } from '../../schema/errors.js';
import { runRecompute } from '../../services/recompute/run.js';
import { packagePath } from '../../services/platform/package-files.js';
import { startShop } from '../support/shop.js';

let shop;
beforeAll(async () => {
  shop = await startShop();
  const events = ['a1', 'a1', 'a2', 'b1', 'b2', 'b3', 'c3'].map(([userId, productId]) => ({
    userId,
    productId,
    action: 'view',
  }));
  await shop.post('/v1/events?wait=true', events);
  await shop.stores.intake.settle();
});
afterAll(() => shop.close());

const similar = async (productId) =>
  (await (await fetch(`${shop.url}/v1/products/${productId}/similar?by=history`)).json()).items;

test('a run that is stopped writes nothing more, and the next one works', async () => {
  const stopping = new AbortController();
  const running = runRecompute(shop.config, stopping.signal);
  stopping.abort(new Error('enough'));
  await expect(running).rejects.toThrow('enough');
  expect(await similar('1')).toEqual([]);

  const { tables } = await shop.stores.recompute.run();
  expect(tables.map(({ name, rows, exact }) => `${name} ${rows} ${exact}`)).toEqual([
    'px 3 true',
    'ps 0 true',
    'ux 3 true',
    'us 0 true',
    'ui 0 true',
  ]);
  expect(await similar('1')).toEqual([
    { productId: '2', score: 1 },
    { productId: '3', score: 0.5 },
  ]);
});

test('a store that cannot be opened is a failure for the user, and names the place', async () => {
  const data = packagePath('package.json');
  const error = await runRecompute({ ...shop.config, data }).catch((fault) => fault);
  expect(error).toBeInstanceOf(FreshetError);
  expect(error.message).toContain(data);
});
