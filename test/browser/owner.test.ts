import { afterAll, beforeAll, expect, test } from 'vitest';
import { startShop } from '../support/shop.js';
import { seriousFindings, useBrowser } from './harness.js';
import { fillRealShop } from './real-shop.js';
import { button, download, emptyShop, eventually, region } from './small-shop.js';

const open = useBrowser();
let shop;

beforeAll(async () => {
  shop = await startShop({ currency: 'EUR', timeZone: 'UTC' });
  await fillRealShop(shop);
});
afterAll(() => shop.close());

const squeeze = (text) => text.replace(/\s+/g, ' ').trim();
const rowsOf = (scope) => eventually(async () => (await scope.locator('tbody tr').allInnerTexts()).map(squeeze));
const tile = (page, label) =>
  eventually(async () =>
    squeeze(await page.locator('.tile', { has: page.getByText(label, { exact: true }) }).innerText()),
  );
const link = (scope, name) => scope.getByRole('link', { name, exact: true });
const holding = (...texts) => texts.map((text) => expect.stringContaining(text));

test('the overview compares like with like, and tells what is estimated or unconverted', async () => {
  const { page, errors } = await open(`${shop.url}/admin/overview`);
  await tile(page, 'Revenue').toBe('Revenue €105.00 250% was €30.00');
  await page.getByText(/same part of the period before · Feb 25, 2026 – Mar 3, 2026, 12:15/).waitFor();
  await page.getByText('€15.00 of the revenue is estimated').waitFor();
  await page
    .getByText(/JPY\s2,400/)
    .getByRole('link')
    .click();
  await rowsOf(page).toEqual(holding('Unconverted JPY 2,400 €0.00'));

  await page.goto(`${shop.url}/admin/overview?from=2026-03-08&to=2026-03-08`);
  await tile(page, 'Average order value').toBe('Average order value €90.00');
  await tile(page, 'Revenue').toBe('Revenue €90.00 was €0.00');
  await page.getByText('Compared with the period before · Mar 7, 2026').waitFor();
  expect(errors).toEqual([]);
});

test('results are shown over time, with no percentage from a base of zero or less', async () => {
  const { page } = await open(`${shop.url}/admin/results`);
  await tile(page, 'Credited revenue').toBe('Credited revenue €40.00 was €0.00');
  expect(await download(page, 'Results over time')).toContainEqual(expect.stringMatching(/^2026-03-08.*,1,1,80$/));
  await page.goto(`${shop.url}/admin/results?range=today`);
  await tile(page, 'Credited revenue').toBe('Credited revenue €0.00 was -€40.00');
  await tile(page, 'Click rate').toBe('Click rate –');
});

test('the product report opens an article, sorts, searches and downloads', async () => {
  const { page, errors } = await open(`${shop.url}/admin/product-report`);
  await rowsOf(page).toEqual(holding('shirt · 2 variants 1 0 2 3 1 €80.00 200%', 'Cap', 'Mug', 'ghost'));
  await page.getByRole('button', { name: /^Variants of Shirt/ }).click();
  await rowsOf(page).toContain('Shirt, S shirt-S 0 0 1 2 1 €40.00 –');
  expect(await seriousFindings(page)).toEqual([]);

  await button(page, 'Revenue').click();
  await rowsOf(page).toEqual(holding('ghost', 'Mug', 'Cap', 'shirt'));
  await button(page, 'Views').click();
  await page.reload();
  await rowsOf(page).toMatchObject({ 0: expect.stringContaining('Mug') });
  expect(await download(page, 'Product report')).toHaveLength(1 + 4 + 2);

  await page.getByRole('searchbox').fill('cap');
  await rowsOf(page).toEqual(holding('Cap'));
  expect(errors).toEqual([]);
});

test('an order is found by its number, and one with no number opens in the list', async () => {
  const { page } = await open(`${shop.url}/admin/orders`);
  await rowsOf(page).toEqual(holding('No number', 'JPY', 'Cancelled', 'Guest', 'Ada Stone'));
  expect(await download(page, 'Orders')).toHaveLength(1 + 5);
  await page.getByRole('button', { name: /^Details of the order of/ }).click();
  await rowsOf(region(page, 'Lines')).toEqual(['Cap cap 1 €15.00 Estimated –']);
  expect(await seriousFindings(page)).toEqual([]);

  async function find(number) {
    await page.getByRole('textbox', { name: 'Order number' }).fill(number);
    await button(page, 'Find').click();
  }
  await find('7');
  await page.getByText('No order has this number.').waitFor();
  await find(' #3/a');
  await rowsOf(region(page, 'Lines')).toContain('Shirt, S shirt-S 2 €80.00 Hot list home');
  await rowsOf(region(page, 'Refunds')).toEqual(holding('shirt-S 1 €40.00'));
  await rowsOf(region(page, 'How it came')).toEqual(holding('Orders API', 'Server events'));
  await tile(page, 'Revenue').toBe('Revenue €50.00');
});

test('a user with no record is listed, and their page has their orders', async () => {
  const { page, errors } = await open(`${shop.url}/admin/users?q=bo`);
  await page.getByRole('link', { name: /Shopper bo/ }).click();
  await rowsOf(region(page, 'Orders')).toEqual(holding('Cancelled', '€500.00', '€30.00'));
  expect(errors).toEqual([]);
});

test('a product opens by one of its other ids', async () => {
  const { page } = await open(`${shop.url}/admin/products?id=sku-L`);
  await page.getByRole('heading', { name: 'Shirt, L' }).waitFor();
  expect(await page.getByRole('definition').allTextContents()).toEqual(['shirt', 'sku-L']);
  await button(page, 'Mark as unavailable').click();
  await eventually(() => shop.get('/v1/products/shirt-L')).toMatchObject({ available: false });
});

test('data health leads from the overview to each finding’s examples', async () => {
  const { page, errors } = await open(`${shop.url}/admin/overview`);
  await link(page, 'See data health').click();
  await page
    .getByRole('region', { name: /^Rejected input · action/ })
    .getByText(/"action":"wink"/)
    .waitFor();
  await link(region(page, 'Products that the catalogue lacks'), 'ghost').click();
  await page.getByText('Not in the catalogue').waitFor();
  await page.goBack();
  await link(region(page, 'Unconverted amounts'), '6').click();
  await tile(page, 'Amount').toBe('Amount JPY 2,400');
  await page.goBack();
  await link(region(page, 'Estimated amounts'), 'See these orders').click();
  await rowsOf(page).toEqual(holding('No number'));
  expect(errors).toEqual([]);

  await page.goto(`${(await emptyShop()).url}/admin/health`);
  await page.getByText(/^All is well/).waitFor();
});
