import { expect, test } from 'vitest';
import { useBrowser } from './harness.js';
import { emptyShop, eventually, region, smallShop } from './small-shop.js';

const open = useBrowser();

const WALL = { viewport: { width: 1920, height: 1080 } };

const leader = (page) => () => region(page, 'Hot list').getByRole('link').first().textContent();
const views = (productId, count) => Array.from({ length: count }, () => ({ userId: 'fan', productId, action: 'view' }));

test('events reach the big screen with no reload, and it needs no scrolling', async () => {
  const shop = await smallShop();
  const { page, errors } = await open(`${shop.url}/admin`, WALL);
  await eventually(leader(page)).toBe('Kettle');
  await page.evaluate('window.sameDocument = true');

  await shop.send([...views('clock', 30), { userId: 'fan', productId: 'clock', action: 'buy', value: 1234 }]);
  await eventually(leader(page)).toBe('Clock');
  const { today } = await shop.get('/v1/live/snapshot');
  await page.getByText(`$${today.revenue.toLocaleString('en-US')}`, { exact: true }).waitFor();
  expect(await page.evaluate('window.sameDocument')).toBe(true);

  const overflowing = await page
    .locator('html, .panel')
    .evaluateAll((boxes) =>
      boxes
        .filter((box) => box.scrollHeight > box.clientHeight || box.scrollWidth > box.clientWidth)
        .map((box) => box.textContent),
    );
  expect(overflowing).toEqual([]);
  expect(errors).toEqual([]);
});

test('it says when the feed is lost, keeps its figures, and reconnects after a restart', async () => {
  const shop = await smallShop();
  const { page } = await open(`${shop.url}/admin`, WALL);
  await page.getByText('Live', { exact: true }).waitFor();

  // The service comes back on another port, so it stays away until the page has noticed.
  const { port } = new URL(shop.url);
  await shop.restart({ port: 0 });
  await page.getByText(/The feed is lost/).waitFor();
  expect(await leader(page)()).toBe('Kettle');

  await shop.restart({ port: Number(port) });
  await shop.send(views('rug', 30));
  await eventually(leader(page)).toBe('Rug');
  await page.getByText('Live', { exact: true }).waitFor();
});

test('an empty shop shows a command, and both pages come to life when its event is sent', async () => {
  const shop = await emptyShop();
  const screen = await open(`${shop.url}/admin`, WALL);
  const store = await open(shop.url);
  await store.page.getByRole('heading', { name: 'Send your first event' }).waitFor();

  const [, url, body] = /^curl (\S+).*-d '(.*)'$/s.exec(await screen.page.locator('pre').textContent());
  await fetch(url, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
  await eventually(leader(screen.page)).toBe('Product p1');
  await region(store.page, 'For you').getByRole('link', { name: 'Product p1' }).waitFor();
  expect([...screen.errors, ...store.errors]).toEqual([]);
});
