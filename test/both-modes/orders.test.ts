import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { MAX_ORDER_LINES, order as orderShape } from '../../schema/api/orders.js';
import { DAY_MS, isoTime } from '../../schema/time.js';
import { startShop } from '../support/shop.js';

let shop;
let days = 0;

beforeAll(async () => {
  shop = await startShop({ currency: 'EUR', exchangeRates: { USD: 0.9 } });
  const sizes = ['s', 'm'].map((size) => ({ id: `shirt-${size}`, groupId: 'shirt', name: 'Shirt', price: 20 }));
  await shop.post('/v1/products', [...sizes, { id: 'mug', price: 20, attributes: { category: 'kitchen' } }]);
});
afterAll(() => shop.close());

/** Each test has a day of its own. */
function newDay() {
  const start = Date.UTC(2025, 0, 1) + 3 * days++ * DAY_MS;
  const report = (name, query = '') => shop.get(`/v1/analytics/${name}?from=${start}&to=${start + DAY_MS}${query}`);
  return { time: start + DAY_MS / 2, report, sales: async () => (await report('overview')).current };
}
const state = (orders) => shop.post('/v1/orders?wait=true', orders);
const orderOf = async (path) => orderShape.parse(await shop.get(`/v1/orders/${path}`));
const logOf = async (userId) => (await shop.get(`/v1/events?userId=${userId}`)).items;
const mug = (value, quantity = 1) => ({ productId: 'mug', quantity, value });
const buy = (userId, orderId, time, line) => ({ userId, orderId, time, action: 'buy', ...line });

describe('a stated order', () => {
  it('counts as its newest statement, and each line enters the log once', async () => {
    const { time, sales } = newDay();
    const placed = { id: 'a/1', userId: 'ana', time, updatedAt: time, lines: [mug('39.90', 2), mug(5)] };
    const refunds = [{ id: 'r', time, lines: [mug(19.95)] }];
    await state([{ ...placed, updatedAt: time + 1, refunds }, placed, placed]);
    expect(await sales()).toMatchObject({ orders: 1, revenue: 24.95, refunds: 19.95, averageOrderValue: 44.9 });
    expect((await logOf('ana')).map(({ action }) => action).sort()).toEqual(['buy', 'buy', 'refund']);
    expect(await orderOf('a%2F1')).toMatchObject({ status: 'placed', currency: 'EUR', value: 44.9, revenue: 24.95 });

    await state({ id: 'a/1', status: 'cancelled', lines: [] });
    expect(await sales()).toMatchObject({ orders: 0, revenue: 0, refunds: 0 });
    expect(await orderOf('a%2F1')).toMatchObject({ status: 'cancelled', time: isoTime(time), revenue: 0, lines: [] });
  });

  it("keeps its day when it is stated again with no time, and its lines when a guest's gains a customer", async () => {
    const { time, sales } = newDay();
    await state({ id: 'b', time, lines: [mug(10)] });
    expect(await sales()).toMatchObject({ orders: 1, revenue: 10, uv: 1 });
    expect((await orderOf('b')).userId).toBeNull();
    await state({ id: 'b', userId: 'ben', lines: [mug(12)] });
    expect(await sales()).toMatchObject({ orders: 1, revenue: 12, uv: 1, events: 1 });
    expect((await shop.get('/v1/orders?userId=ben')).items).toMatchObject([{ id: 'b', userId: 'ben' }]);
  });

  it('shares a refund of a bare amount among its lines, to the cent', async () => {
    const { time, sales, report } = newDay();
    const lines = [mug(10), { productId: 'shirt-s', value: 20 }, { productId: 'voucher', value: -5 }];
    await state({ id: 'c', time, lines, refunds: [{ time, value: 10 }] });
    expect(await sales()).toMatchObject({ revenue: 15, refunds: 10 });
    expect((await report('products')).items.map(({ revenue }) => revenue)).toEqual([13.33, 6.67, -5]);
  });

  it('is rejected with its reason, and its neighbours go on', async () => {
    const { time, sales } = newDay();
    const good = { id: 'd', time, lines: [mug(1)] };
    const bad = [
      ['id: is missing', { lines: good.lines }],
      ['lines: is empty', { id: 'x', lines: [] }],
      ['lines.0.value', { id: 'x', lines: [mug('ten')] }],
      ['lines.0.quantity: must not be negative', { id: 'x', lines: [mug(1, -1)] }],
      ['status: must be placed or cancelled', { ...good, status: 'paid' }],
      ['currency', { ...good, currency: 'euros' }],
      ['updatedAt: 2999', { ...good, updatedAt: '2999-01-01' }],
      ['refunds.0: needs lines or a value', { ...good, refunds: [{}] }],
      ['refunds.1.id: "r" comes twice', { ...good, refunds: ['r', 'r'].map((id) => ({ id, value: 1 })) }],
      [`${MAX_ORDER_LINES}`, { ...good, lines: Array(MAX_ORDER_LINES + 1).fill(mug(1)) }],
      ['must be a JSON object', 7],
    ];
    const receipt = await state([...bad.map(([, order]) => order), good]);
    const rejected = bad.map(([reason], index) => ({ index, reason: expect.stringContaining(reason) }));
    expect(receipt).toEqual({ accepted: 1, rejected });
    expect(await sales()).toMatchObject({ orders: 1, revenue: 1 });
    expect((await shop.get('/v1/rejections')).items).toHaveLength(bad.length);
    expect((await shop.request('POST', '/v1/orders', bad[0][1])).status).toBe(400);
    expect((await shop.request('GET', '/v1/orders/x')).status).toBe(404);
  });

  it('may have as many lines as the limit says', async () => {
    const { time, sales } = newDay();
    const lines = Array.from({ length: MAX_ORDER_LINES }, (_, i) => ({ productId: `part-${i % 40}`, value: 0.01 }));
    await state({ id: 'long', userId: 'wholesaler', time, lines });
    expect(await sales()).toMatchObject({ orders: 1, revenue: MAX_ORDER_LINES / 100 });
  });
});

describe('events of a server', () => {
  it('keep equal numbers of different customers apart, however many', async () => {
    const { time, sales } = newDay();
    await shop.send(Array.from({ length: 40 }, (_, i) => buy(`c${i}`, '1', time, mug(10))));
    await state({ id: '1', userId: 'c39', time, lines: [mug(4)] });
    expect(await sales()).toMatchObject({ orders: 40, revenue: 394 });
    expect(await orderOf('1?userId=c39')).toMatchObject({ revenue: 4, ways: [{ way: 'order' }, { way: 'server' }] });
  });

  it('add up to the cent from four decimals', async () => {
    const { time, sales, report } = newDay();
    await shop.send(Array.from({ length: 1000 }, (_, i) => buy(`c${i % 50}`, `net-${i}`, time, mug(8.3333))));
    expect((await sales()).revenue).toBe(8333.3);
    expect((await report('breakdown', '&by=category')).items).toMatchObject([{ value: 'kitchen', revenue: 8333.3 }]);
  });

  it("with no value are worth their price, or else the catalogue's, and are said to be estimated", async () => {
    const { time, sales } = newDay();
    const lines = [{ ...mug(undefined, 2), price: '15' }, mug(undefined, 2), { productId: 'shirt' }, mug(1)];
    await shop.send(lines.map((line, i) => buy('eve', `e${i}`, time, line)));
    expect(await sales()).toMatchObject({ orders: 4, revenue: 91, estimated: 90 });
  });

  it('in another currency are converted, or else kept apart', async () => {
    const { time, report } = newDay();
    const amounts = [
      ['ｅｕｒ.', 100],
      ['€', 1],
      ['USD', 10],
      ['JPY', 10_000],
      ['kr', 7],
    ];
    await shop.send(amounts.map(([currency, value]) => buy('fay', `f-${currency}`, time, { ...mug(value), currency })));
    await shop.send({ ...buy('fay', 'f-USD', time, mug(5)), action: 'refund' });
    expect(await report('overview')).toMatchObject({
      current: { orders: 5, revenue: 105.5, averageOrderValue: 36.666667 },
      unconverted: [
        { currency: 'JPY', revenue: 10_000 },
        { currency: 'XXX', revenue: 7 },
      ],
    });
  });

  it.each([
    ['its order', 'g'],
    ['no order', undefined],
    ['a credit note of its own', 'note-7'],
  ])(
    'take off what the line cost for a refund that has no value and names %s, also if it comes first',
    async (name, orderId) => {
      const { time, sales } = newDay();
      await shop.send({ userId: name, orderId, time: time + 1, action: 'refund', ...mug() });
      await shop.send(buy(name, 'g', time, mug(14, 2)));
      expect(await sales()).toMatchObject({ orders: 1, revenue: 7, refunds: 7 });
    },
  );
});

describe('a person', () => {
  it('is one before and after signing in, on two devices, and earns a click on another size', async () => {
    const { time, report, sales } = newDay();
    const { id: recommendationId } = await shop.get('/v1/recommendations?placement=home');
    await shop.send([
      { userId: 'visitor:phone', productId: 'shirt-s', action: 'view', time, recommendationId, Country: 'FR' },
      { userId: 'visitor:laptop', productId: 'shirt-m', action: 'cart', time },
      buy('hal', 'h', time + 1, { productId: 'shirt-m', value: 20 }),
    ]);
    expect(await sales()).toMatchObject({ uv: 3 });
    for (const id of ['visitor:phone', 'visitor:laptop']) await shop.post('/v1/users/hal/aliases', { id });
    await shop.stores.intake.settle();
    expect((await report('users')).current).toMatchObject({ active: 1, newUsers: 1 });
    expect((await report('funnel')).items.map(({ users }) => users)).toEqual([1, 1, 1]);
    expect((await report('results')).total).toMatchObject({ purchases: 1, revenue: 20 });
    expect((await orderOf('h')).lines).toMatchObject([{ articleId: 'shirt', creditedTo: { placement: 'home' } }]);
    expect((await report('breakdown', '&by=country')).items).toMatchObject([{ value: 'FR', pv: 1 }]);
  });

  it('is listed with or without a record', async () => {
    await shop.post('/v1/users', [{ id: 'hal', name: 'Hal' }, { id: 'idle' }]);
    const everyone = await shop.all('/v1/users?all=true&limit=9');
    const ids = everyone.map(({ id }) => id);
    expect(ids).toEqual([...new Set(ids)].sort());
    expect(everyone).toEqual(expect.arrayContaining([{ id: 'ana' }, { id: 'hal', name: 'Hal' }, { id: 'idle' }]));
    expect(ids.filter((id) => /^(c\d+|visitor:.*|guest:.*)$/.test(id))).toHaveLength(50);
    expect(await shop.all('/v1/users?all=true&q=WHOLE')).toEqual([{ id: 'wholesaler' }]);
    expect(await shop.all('/v1/users')).toHaveLength(2);
  });

  it("who is erased leaves a guest's order, which can still be cancelled", async () => {
    const { time, sales } = newDay();
    await state({ id: 'i', userId: 'ida', time, lines: [mug(9)] });
    expect((await shop.get('/v1/users/ida/export')).orders).toMatchObject([{ id: 'i' }]);
    await shop.delete('/v1/users/ida');
    expect(await orderOf('i')).toMatchObject({ userId: null, revenue: 9, ways: [{ userId: null }] });
    expect(await shop.all('/v1/users?all=true&q=ida')).toEqual([]);
    await state({ id: 'i', status: 'failed', lines: [] });
    expect(await sales()).toMatchObject({ orders: 0, revenue: 0 });
  });
});

describe('the product report', () => {
  it('adds up an article, sorts, pages, and keeps text as text in its CSV', async () => {
    const { time, report } = newDay();
    const views = ['shirt', 'shirt-s', 'shirt-m', 'shirt-m', '=1+1'];
    await shop.send(views.map((productId) => ({ userId: 'jo', productId, action: 'view', time })));
    const [line, returned] = [
      { productId: 'shirt-m', quantity: 3, value: 60 },
      { productId: 'shirt-m', quantity: 1 },
    ];
    await state({ id: 'j', time, lines: [line], refunds: [{ time, lines: [returned] }] });
    const { items, next } = await report('products', '&limit=1');
    expect(items).toMatchObject([
      { articleId: 'shirt', name: 'Shirt', views: 4, units: 3, returns: 1, revenue: 40, conversion: 0.25 },
    ]);
    expect(items[0].variants.map(({ productId, views: own }) => [productId, own])).toEqual([
      ['shirt-m', 2],
      ['shirt', 1],
      ['shirt-s', 1],
    ]);
    expect((await report('products', `&limit=1&cursor=${next}`)).items).toMatchObject([
      { articleId: '=1+1', variants: [] },
    ]);
    const csv = await report('products', '&format=csv&sort=views&order=asc');
    expect(csv.split('\r\n').slice(1, 3)).toEqual(["'=1+1,,,1,0,0,0,0,0,0", 'shirt,,Shirt,4,0,1,3,1,40,0.25']);
  });
});

it('data health names what would make the figures wrong, until it is cured', async () => {
  const findings = async () =>
    Object.fromEntries((await shop.get('/v1/analytics/health')).items.map((item) => [item.cause ?? item.kind, item]));
  await shop.patch('/v1/products/mug', { groupId: 'mugs' });
  await shop.send(
    ['juggle', 'dance', 'view'].map((action) => ({ userId: 'kim', productId: 'mug', action, time: newDay().time })),
  );
  await shop.restart({ churnAfter: '9d', exchangeRates: { USD: 0.9, JPY: 0.01 } });
  const found = await findings();
  expect(found).toMatchObject({
    groups: { kind: 'rebuild', count: 1, examples: ['mug'] },
    settings: { kind: 'rebuild', examples: ['churnAfter'] },
    'unknown-products': { count: 42 },
    estimated: { count: 3 },
    unconverted: { count: 2, examples: expect.arrayContaining(['f-JPY']) },
  });
  expect(Object.values(found).find(({ cause }) => cause?.startsWith('action: …'))).toMatchObject({ count: 2 });

  await shop.stores.upkeep.rebuild();
  const after = await findings();
  expect([after.groups, after.settings, after.unconverted.examples]).toEqual([undefined, undefined, ['f-kr']]);
});
