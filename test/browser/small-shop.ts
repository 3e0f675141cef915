import { readFile } from 'node:fs/promises';
import { expect, onTestFinished } from 'vitest';
import { startShop } from '../support/shop.js';

export const HOSTILE_NAME = '<img src=x onerror="document.title=1">';

const PICTURE = `data:image/svg+xml,${encodeURIComponent('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"/>')}`;
const NAMES = ['Kettle', 'Teapot', 'Mug', 'Tray', 'Lamp', 'Rug', 'Vase', 'Clock'];

export const PRODUCTS = [
  ...NAMES.map((name, index) => ({
    id: name.toLowerCase(),
    name,
    price: 10 + index,
    imageUrl: PICTURE,
    attributes: { category: index < 4 ? 'Kitchen' : 'Living', color: index % 2 ? 'red' : 'blue' },
  })),
  { id: 'a/b?商品😀', name: HOSTILE_NAME, url: 'javascript:alert(1)', imageUrl: 'javascript:alert(1)' },
  { id: 'formula', name: '=1+1' },
  { id: '__proto__' },
];

const USERS = [
  { id: 'ada', name: 'Ada Stone', sex: 'female', age: 34 },
  { id: 'bo', name: 'Bo Reed', sex: 'male', age: 61 },
];

/** Product n is viewed by 12 - n shoppers, so the hot list is in the catalogue's order. Ada and Bo also buy. */
function eventsAt(time) {
  const shoppers = ['ada', 'bo', ...Array.from({ length: 10 }, (_, index) => `u${index}`)];
  const views = PRODUCTS.flatMap(({ id }, index) =>
    shoppers.slice(0, 12 - index).map((userId) => ({ userId, productId: id, action: 'view' })),
  );
  const orders = ['ada', 'bo'].flatMap((userId) => [
    { userId, productId: 'kettle', action: 'cart' },
    { userId, productId: 'kettle', action: 'buy', value: 10 },
  ]);
  return [...views, ...orders].map((event) => ({ ...event, time, channel: 'app', source: 'search', city: 'Leeds' }));
}

export async function fill(shop, time = Date.now()) {
  await shop.post('/v1/products', PRODUCTS);
  await shop.post('/v1/users', USERS);
  await shop.send(eventsAt(time));
  await shop.recompute();
}

/** A shop that lasts for the present test. */
export async function emptyShop(settings = {}) {
  const shop = await startShop({ currency: 'USD', ...settings });
  onTestFinished(() => shop.close());
  return shop;
}

export async function smallShop({ time, ...settings } = {}) {
  const shop = await emptyShop(settings);
  await fill(shop, time);
  return shop;
}

export const eventually = (read) => expect.poll(read, { timeout: 30_000 });

export const region = (page, name) => page.getByRole('region', { name, exact: true });

export const button = (scope, name) => scope.getByRole('button', { name, exact: true });

export async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent('download'), button(page, `Download ${name} as CSV`).click()]);
  return (await readFile(await file.path(), 'utf8')).split('\r\n').slice(0, -1);
}
