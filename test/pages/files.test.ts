import { afterAll, beforeAll, expect, test } from 'vitest';
import { startShop } from '../support/shop.js';

let shop;
beforeAll(async () => {
  shop = await startShop({ currency: 'CNY', timeZone: 'Asia/Shanghai', hotWindows: '60s/5s,1h/5m' });
});
afterAll(() => shop.close());

test.for(['/', '/admin', '/admin/', '/admin/traffic?range=30d'])(
  '%s is the page, checked afresh each time',
  async (path) => {
    const { status, headers, body } = await shop.request('GET', path);
    expect([status, headers.get('cache-control')]).toEqual([200, 'public, max-age=0']);
    expect(body).toContain('<div id="root">');
  },
);

test('its script comes gzipped, to be kept for good', async () => {
  const [script] = /\/assets\/[^"]+\.js/.exec(await shop.get('/'));
  const { headers } = await shop.request('GET', script, undefined, { 'accept-encoding': 'gzip' });
  expect(Object.fromEntries(headers)).toMatchObject({
    'content-encoding': 'gzip',
    'content-type': expect.stringContaining('javascript'),
    'cache-control': expect.stringContaining('immutable'),
    vary: expect.stringMatching(/accept-encoding/i),
  });
});

test.for(['/assets/gone.js', '/assets/', '/assets/..%2f..%2f..%2fpackage.json', '/assets/%00', '/v1/nothing'])(
  '%s is refused with a problem document',
  async (path) => {
    const { status, headers } = await shop.request('GET', path);
    expect([400, 403, 404]).toContain(status);
    expect(headers.get('content-type')).toContain('application/problem+json');
  },
);

test('the pages can read the settings that they need', async () => {
  expect(await shop.get('/v1/site')).toMatchObject({
    currency: 'CNY',
    timeZone: 'Asia/Shanghai',
    hotWindows: ['60s', '1h'],
  });
});
