import { rmSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { articleOf } from '../../jobs/job.js';
import { configSchema } from '../../schema/config/index.js';
import { EmbeddedCatalogue } from '../../services/embedded/catalogue/catalogue.js';
import { CatalogueEnricher } from '../../services/embedded/catalogue/enricher.js';
import { openFile } from '../../services/embedded/folder/files.js';
import { openJson } from '../../services/storage/lmdb/database.js';
import { textKey } from '../../services/storage/lmdb/keys.js';
import { scratchFolder } from '../support/shop.js';

test('a catalogue that was stored without an index of names gets one, and keeps it up', async () => {
  const folder = scratchFolder();
  const file = openFile(folder, 'catalogue');
  onTestFinished(() => file.close().then(() => rmSync(folder, { recursive: true })));
  const product = (id, fields) => ({ id, available: true, attributes: {}, ...fields });
  const stored = [product('s', { groupId: 'shirt', price: 8 }), product('t', { groupId: 'shirts', price: 1 })];
  for (const one of stored) await openJson(file, 'products').put(textKey(one.id), one);

  const catalogue = new EmbeddedCatalogue(file);
  const enricher = new CatalogueEnricher(catalogue, configSchema.parse({}));
  const articles = (...names) => names.map((name) => articleOf({ productId: name, product: enricher.product(name) }));
  expect(enricher.product('shirt')).toMatchObject({ groupId: 'shirt', isGroup: true, price: 8 });
  expect(articles('s', 'sku')).toEqual(['shirt', 'sku']);

  await catalogue.putProducts([product('mug', { otherIds: ['sku'] })]);
  expect(articles('s', 'sku')).toEqual(['shirt', 'mug']);
  await catalogue.putProducts([product('shirt')]);
  expect(articles('s', 'shirt')).toEqual(['group:shirt', 'shirt']);
  await catalogue.deleteProduct('mug');
  expect(articles('sku')).toEqual(['sku']);
});
