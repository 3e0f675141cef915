import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { configSchema } from '../../schema/config/index.js';
import { openForCommand } from '../../services/stores/open.js';
import { answersOf, sampleShop, stock } from '../support/sample-shop.js';
import { scratchFolder, startShop } from '../support/shop.js';

test('an import on two threads, with a tiny cache, leaves what posting the events does', async ({ onTestFinished }) => {
  const sample = sampleShop({ events: 9000 });
  const data = scratchFolder();
  const [posted, prepared] = [await startShop(), await startShop({ data })];
  await stock(posted, sample);
  await stock(prepared, { ...sample, events: [] }).finally(prepared.close);

  const stores = await openForCommand(configSchema.parse({ data, cacheMegabytes: 1 }));
  await stores.intake.load({ events: sample.events, arrivedAt: Date.now() });
  await stores.intake.settle().finally(stores.close);
  const imported = await startShop({ data });
  onTestFinished(() => Promise.all([posted.close(), imported.close()]).then(() => rmSync(data, { recursive: true })));

  const outcomeOf = async (shop) => ({
    answers: await answersOf(shop, sample),
    ranker: await shop.get('/v1/ranker'),
    best: (await shop.get('/v1/recommendations?userId=u1&hide=none')).items,
  });
  expect(await outcomeOf(imported)).toEqual(await outcomeOf(posted));
});
