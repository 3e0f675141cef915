import { expect, test } from 'vitest';
import { useBrowser } from './harness.js';
import { button, eventually, HOSTILE_NAME, region, smallShop } from './small-shop.js';

const open = useBrowser();

const namesIn = (page, list) => () => region(page, list).getByRole('heading', { level: 3 }).allTextContents();
const act = (page, list, name, action) => button(region(page, list).getByRole('toolbar', { name }), action).click();

test('buying and disliking send events, and the lists and the side panel respond', async () => {
  const shop = await smallShop();
  const { page, errors } = await open(`${shop.url}/?user=newcomer`);
  await eventually(namesIn(page, 'Hot list')).toEqual(['Kettle', 'Teapot', 'Mug', 'Tray', 'Lamp', 'Rug']);

  await act(page, 'Hot list', 'Teapot', 'Buy');
  await eventually(namesIn(page, 'Hot list')).toEqual(['Kettle', 'Mug', 'Tray', 'Lamp', 'Rug', 'Vase']);
  await page.getByRole('complementary').getByRole('link', { name: 'Teapot ×2' }).waitFor();

  await act(page, 'For you', 'Kettle', 'Dislike');
  await eventually(namesIn(page, 'For you')).not.toContain('Kettle');
  await eventually(namesIn(page, 'Hot list')).not.toContain('Kettle');

  const { items } = await shop.get('/v1/events?userId=newcomer');
  expect(items.map(({ action, productId }) => `${action} ${productId}`)).toEqual([
    'dislike kettle',
    'buy teapot',
    'view teapot',
  ]);
  const { strategies } = await shop.get('/v1/analytics/results');
  expect(strategies.find(({ strategy }) => strategy === 'hot')).toMatchObject({ clicks: 1, purchases: 1, revenue: 11 });
  await eventually(async () => (await shop.get('/v1/analytics/results')).total.impressions).toBeGreaterThan(0);
  expect(errors).toEqual([]);
});

test('a shopper is found, and a product bought, with the keyboard alone', async () => {
  const shop = await smallShop();
  const { page, errors } = await open(shop.url);
  await page.getByRole('combobox', { name: 'Find a shopper' }).focus();
  await page.keyboard.type('stone');
  await page.getByRole('option', { name: /Ada Stone/ }).waitFor();
  await page.keyboard.press('Enter');
  await page.getByRole('complementary').getByText('Female · Aged 34').waitFor();
  await page
    .getByRole('complementary')
    .getByRole('link', { name: /Bo Reed/ })
    .waitFor();

  await region(page, 'Hot list').getByRole('link', { name: 'Mug' }).focus();
  for (const key of ['Tab', 'ArrowLeft', 'ArrowLeft', 'Enter']) await page.keyboard.press(key);
  await page.getByText('Bought Mug').waitFor();
  expect((await shop.get('/v1/events?userId=ada&limit=1')).items[0]).toMatchObject({ action: 'buy', value: 12 });
  expect(errors).toEqual([]);
});

test('opening a product counts one view, and shows what is like it', async () => {
  const shop = await smallShop();
  const { page, errors } = await open(`${shop.url}/?user=newcomer`);
  await region(page, 'Hot list').getByRole('link', { name: 'Lamp' }).click();
  await page.getByRole('heading', { level: 1, name: 'Lamp' }).waitFor();
  await eventually(async () => (await namesIn(page, 'Alike')())[0]).toBe('Vase');
  await page.getByText('Viewed Lamp').waitFor();
  await page.reload();
  await page.getByRole('heading', { level: 1, name: 'Lamp' }).waitFor();
  expect((await shop.get('/v1/events?userId=newcomer')).items).toMatchObject([{ action: 'view', productId: 'lamp' }]);
  expect(errors).toEqual([]);
});

test('an old log says "as of", and trying it out does not age it', async () => {
  const time = '2011-03-04T10:00:00.000Z';
  const shop = await smallShop({ time });
  const { page } = await open(`${shop.url}/?user=newcomer`);
  await page.getByText(/As of Mar 4, 2011.*10:00/).waitFor();
  await act(page, 'Hot list', 'Mug', 'Add to cart');
  await page.getByText('Added Mug to the cart').waitFor();
  expect((await shop.get('/v1/stats')).streamTime).toBe(time);
});

test('markup in a name is text, and a javascript: address is not used', async () => {
  const shop = await smallShop();
  const { page, errors } = await open(shop.url);
  await region(page, 'For you').getByRole('link', { name: HOSTILE_NAME }).click();
  await page.getByRole('heading', { level: 1, name: HOSTILE_NAME }).waitFor();
  expect(await page.locator('img[src=x], [href^=javascript], [src^=javascript]').count()).toBe(0);
  expect(await page.title()).toBe(`${HOSTILE_NAME} · Freshet`);
  expect(errors).toEqual([]);
});

test('the language and the theme change at once, and are remembered', async () => {
  const shop = await smallShop();
  const { page } = await open(shop.url, { colorScheme: 'light' });
  const background = () => page.evaluate('getComputedStyle(document.body).backgroundColor');
  await button(page, 'Dark theme').waitFor();
  const light = await background();
  await button(page, 'Dark theme').click();
  await button(page, '中文').click();
  await region(page, '热度榜').getByText('近 1h 热门').first().waitFor();
  await page.reload();
  await region(page, '为你推荐').waitFor();
  expect(await page.locator('html').getAttribute('lang')).toBe('zh-CN');
  expect(await background()).not.toBe(light);
});
