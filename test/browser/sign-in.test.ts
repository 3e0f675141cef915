import { expect, test } from 'vitest';
import { seriousFindings, useBrowser } from './harness.js';
import { button, region, smallShop } from './small-shop.js';

const open = useBrowser();

const adminKey = 'an-admin-key-for-this-test-only-0123456789';

async function signIn(page, key) {
  await page.getByLabel('Admin key').fill(key);
  await page.keyboard.press('Enter');
}

test('with a key set, the pages ask for it, and it is kept out of reach of scripts', async () => {
  const shop = await smallShop({ adminKey });
  const { page, errors } = await open(`${shop.url}/admin/users`);
  await page.getByRole('heading', { name: 'Sign in' }).waitFor();
  expect([...errors, ...(await seriousFindings(page))]).toEqual([]);

  await signIn(page, 'a wrong key');
  await page.getByText('That is not the admin key.').waitFor();
  await signIn(page, adminKey);
  await page.getByText('Ada Stone').waitFor();
  await page.reload();
  await page.getByText('Ada Stone').waitFor();
  expect(
    await page.evaluate('JSON.stringify([location.href, localStorage, sessionStorage, document.cookie])'),
  ).not.toContain(adminKey);

  await button(page, 'Sign out').click();
  await page.getByRole('heading', { name: 'Sign in' }).waitFor();
});

test('the big screen asks again when the key has changed', async () => {
  const shop = await smallShop({ adminKey });
  const { page } = await open(`${shop.url}/admin`);
  await signIn(page, adminKey);
  await region(page, 'Hot list').getByText('Kettle').waitFor();
  await shop.restart({ adminKey: `${adminKey}-new` });
  await signIn(page, `${adminKey}-new`);
  await page.getByText('Live', { exact: true }).waitFor();
});
