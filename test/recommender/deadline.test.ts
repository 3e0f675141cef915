import { afterEach, expect, it, vi } from 'vitest';
import { recommendationQuery } from '../../schema/api/recommendations.js';
import { Recommender } from '../../services/recommender/recommender.js';
import { startShop } from '../support/shop.js';

afterEach(() => vi.useRealTimers());

it('answers from the catalogue within a second while every store hangs', async () => {
  const shop = await startShop();
  await shop.post('/v1/products', { id: 'tea' });
  const hang = () => new Promise(() => {});
  const catalogue = shop.stores.catalogue;
  vi.spyOn(catalogue, 'identity').mockImplementation(hang);
  const recommender = new Recommender({ catalogue, tables: { read: hang }, live: { streamTime: hang } }, shop.config);

  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  let reply;
  void recommender.recommend(recommendationQuery.parse({ userId: 'ann' })).then((answer) => (reply = answer));
  await vi.advanceTimersByTimeAsync(900);
  vi.useRealTimers();
  await shop.close();
  expect(reply).toMatchObject({ items: [{ productId: 'tea' }], degraded: ['catalogue', 'tables', 'live'] });
});
