import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { productInput, toProduct } from '../../schema/catalogue.js';
import { configSchema } from '../../schema/config/index.js';
import { openForCommand } from '../../services/bootstrap/open.js';
import { answersOf, sampleShop, stock } from '../support/sample-shop.js';
import { scratchFolder, startShop } from '../support/shop.js';

const sample = sampleShop({ events: 9000 });
const recoloured = sample.products.map((product) =>
  toProduct(productInput.parse({ ...product, attributes: { color: 'green' } })),
);

/** Between loads the catalogue changes, a user is erased, and the store settles. */
async function loadInParts({ intake, catalogue }) {
  const load = (from, to, controls) =>
    intake.load({ events: sample.events.slice(from, to), controls, arrivedAt: Date.now() });
  await load(0, 5000);
  await catalogue.putProducts(recoloured);
  await load(5000, 6000, [{ kind: 'erasure', userId: '7', time: sample.events[6000].time, idle: true }]);
  await load(6000, 7000);
  await intake.settle();
  await load(7000);
  await intake.settle();
}

const outcomeOf = async (shop) => ({
  answers: await answersOf(shop, sample),
  ranker: await shop.get('/v1/ranker'),
  best: (await shop.get('/v1/recommendations?userId=u1&hide=none')).items,
});

test.for([1, 600])(
  'a bulk load with %i MB of cache leaves what a service does',
  async (cacheMegabytes, { onTestFinished }) => {
    const data = scratchFolder();
    const [served, prepared] = [await startShop(), await startShop({ data })];
    for (const shop of [served, prepared]) await stock(shop, { ...sample, events: [] });
    await prepared.close();
    await loadInParts(served.stores);

    const stores = await openForCommand(configSchema.parse({ data, cacheMegabytes }));
    await loadInParts(stores).finally(stores.close);
    const imported = await startShop({ data });
    onTestFinished(() => Promise.all([served.close(), imported.close()]).then(() => rmSync(data, { recursive: true })));
    expect(await outcomeOf(imported)).toEqual(await outcomeOf(served));
  },
);
