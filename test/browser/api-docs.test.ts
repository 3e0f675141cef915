import { expect, it, onTestFinished } from 'vitest';
import { startShop } from '../support/shop.js';
import { useBrowser } from './harness.js';

const open = useBrowser();

it('shows the API at /docs and calls it from there, within the content security policy', async () => {
  const shop = await startShop();
  onTestFinished(shop.close);
  const { page, errors } = await open(`${shop.url}/docs`);
  await page.locator('[data-path="/v1/recommendations"]').click();
  await page.getByRole('button', { name: 'Try it out' }).click();
  await page.getByRole('button', { name: 'Execute' }).click();
  expect(await page.locator('.live-responses-table').innerText()).toContain('"strategy": "best"');
  expect(errors).toEqual([]);
});
