import { expect, test } from 'vitest';
import { useBrowser } from './harness.js';
import { button, download, emptyShop, eventually, region, smallShop } from './small-shop.js';

const open = useBrowser();

test("the range and filters live in the address, and a day has the shop's own hours", async () => {
  const shop = await smallShop({ timeZone: 'America/New_York', time: '2025-11-03T04:30:00Z' });
  const { page, errors } = await open(`${shop.url}/admin/traffic`, { timezoneId: 'Asia/Tokyo' });
  await page.getByRole('combobox', { name: 'Range' }).selectOption('Today');
  await page.getByRole('combobox', { name: 'Channel' }).selectOption('app');
  expect(new URL(page.url()).search).toBe('?range=today&channel=app');

  await page.reload();
  const rows = await download(page, 'Traffic');
  // The clocks went back on this day.
  expect(rows).toHaveLength(1 + 25);
  expect(rows[1]).toBe('2025-11-02T23:00:00-05:00,12,77,81,12');
  expect(rows[25]).toBe('2025-11-02T00:00:00-04:00,0,0,0,0');

  await button(page, 'Earlier').click();
  await region(page, 'Traffic').getByText('No events in this range.').waitFor();
  await page.getByRole('link', { name: 'Overview' }).click();
  expect(new URL(page.url()).search).toBe('?from=2025-11-01&to=2025-11-01');
  expect(errors).toEqual([]);
});

test('a download holds every row, and a formula in it is text', async () => {
  const shop = await smallShop();
  const { page } = await open(`${shop.url}/admin/products`);
  expect(await download(page, 'Catalogue')).toContain("formula,'=1+1,{},true,");
  await page.getByRole('link', { name: 'Events' }).click();
  expect(await download(page, 'Events')).toHaveLength(1 + 81);
  expect(await page.locator('tbody tr').count()).toBe(25);
});

test('a rule made in the form changes the lists, until it is deleted', async () => {
  const shop = await smallShop();
  const first = async () => (await shop.get('/v1/recommendations?strategy=hot')).items[0].productId;
  const { page, errors } = await open(`${shop.url}/admin/rules`);
  await button(page, 'New rule').click();
  await page.getByRole('combobox', { name: 'Effect' }).selectOption('Pin');
  await page.getByRole('combobox', { name: 'Find a product' }).fill('Vas');
  await page.getByRole('option', { name: /Vase/ }).click();
  await button(page, 'Save the rule').click();
  await region(page, 'Rules').getByText('Vase', { exact: true }).waitFor();
  expect(await first()).toBe('vase');

  page.once('dialog', (dialog) => dialog.accept());
  await button(page, 'Delete').click();
  await page.getByText(/No rules yet/).waitFor();
  expect(await first()).toBe('kettle');
  expect(errors).toEqual([]);
});

test('an A/B test is started and stopped, and a refusal is shown in the form', async () => {
  const shop = await smallShop();
  const { page } = await open(`${shop.url}/admin/experiments`);
  async function start(name) {
    await button(page, 'New test').click();
    await page.getByRole('textbox', { name: 'Name' }).fill(name);
    await button(page, 'Start the test').click();
  }
  await start('Spring');
  await region(page, 'Spring').getByText('Running').waitFor();
  expect((await shop.get('/v1/recommendations?userId=ada')).arm).toMatch(/^[AB]$/);
  await start('Clash');
  await region(page, 'New test').getByRole('alert').waitFor();

  page.once('dialog', (dialog) => dialog.accept());
  await button(page, 'Stop').click();
  await region(page, 'Spring').getByText('Stopped').waitFor();
});

test('the button runs the recompute', async () => {
  const shop = await emptyShop();
  await shop.send(['a', 'b'].map((productId) => ({ userId: 'u', productId, action: 'view' })));
  const { page } = await open(`${shop.url}/admin/models`);
  await page.getByText('Not computed yet.').waitFor();
  await button(page, 'Recompute now').click();
  await page.getByText(/from 2 events/).waitFor();
  expect((await shop.get('/v1/products/a/similar')).items).toMatchObject([{ productId: 'b' }]);
});

test('while the service is away a panel is stale or in error, and it recovers by itself', async () => {
  const shop = await smallShop();
  const { page } = await open(`${shop.url}/admin/events`);
  await page.locator('tbody tr').first().waitFor();
  const { port } = new URL(shop.url);
  await shop.restart({ port: 0 });

  await button(page, 'Refresh').click();
  await page.getByText(/Not updated since/).waitFor();
  expect(await page.locator('tbody tr').count()).toBe(25);
  await page.getByRole('link', { name: 'Users', exact: true }).click();
  await page.getByRole('alert').getByText('Freshet is not answering.').waitFor();

  await shop.restart({ port: Number(port) });
  await page.getByText('Ada Stone').waitFor();
});

test('an upload names its doubt, previews without writing, and is then imported and undone', async () => {
  const shop = await emptyShop();
  const { page, errors } = await open(`${shop.url}/admin/import`);
  const lines = [
    'CustomerID;sku;timestamp',
    '1;kettle;2026-03-01 10:00',
    '2;mug;2026-03-01 11:00',
    '3;;2026-03-01 12:00',
  ];
  await page
    .locator('input[type=file]')
    .setInputFiles({ name: 'orders.csv', mimeType: 'text/csv', buffer: Buffer.from(lines.join('\n')) });
  await page
    .getByRole('alert')
    .getByText(/--action/)
    .waitFor();
  expect(await button(page, 'Import this file').isDisabled()).toBe(true);

  await page.getByRole('combobox', { name: /Action of every row/ }).selectOption('buy');
  await region(page, 'Preview').getByRole('cell', { name: 'kettle' }).waitFor();
  await region(page, 'The first rejected rows').getByText('orders.csv:4').waitFor();
  expect((await shop.get('/v1/stats')).events).toBe(0);

  await button(page, 'Import this file').click();
  await page.getByText('orders.csv is imported.').waitFor();
  await eventually(() => shop.get('/v1/stats')).toMatchObject({ events: 2, rejected: 1 });

  await page.getByRole('link', { name: 'Past imports' }).click();
  page.once('dialog', (dialog) => dialog.accept());
  await button(page, 'Undo').click();
  await region(page, 'Past imports').getByRole('cell', { name: 'Undone', exact: true }).waitFor();
  expect(await shop.get('/v1/stats')).toMatchObject({ events: 0, rejected: 0 });
  expect(errors).toEqual([]);
});
