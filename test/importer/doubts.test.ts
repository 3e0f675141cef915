import { expect, test } from 'vitest';
import { eventsOf, lines, read } from './reading.js';

const HEADER = 'user,product,action,time';
const MANY = Array.from({ length: 1500 }, () => '1,2,1700000000,1');

test.each([
  ['no action', lines('user,product,time', 'u,p,1700000000'), { action: 'buy' }, { action: 'buy' }],
  ['action codes', lines(HEADER, 'u,p,1,1700000000'), { actions: '0=view,1=buy' }, { action: 'buy' }],
  [
    'a late code in four-field lines',
    lines('1,2,1600000000,1', ...MANY, '1,2,1700000000,4'),
    { actions: '1=cart,4=buy' },
    { action: 'cart' },
  ],
  [
    'no header',
    lines('1,22,333,pv,1511544070'),
    { columns: 'userId,productId,-,action,time' },
    { productId: '22', context: undefined },
  ],
  [
    'an id that passes for a time',
    lines('1,2014-04-07T10:51:09Z,214536502,1'),
    { columns: 'userId,time,productId,-', action: 'view' },
    { productId: '214536502' },
  ],
  [
    'an unknown header',
    lines('panelist,product,action,time', 'u,p,view,1700000000'),
    { map: ['userId=Panelist'] },
    { userId: 'u' },
  ],
  ['day or month', lines(HEADER, 'u,p,view,03/04/2024'), { dateOrder: 'mdy' }, { time: Date.UTC(2024, 2, 4) }],
  [
    'a short year',
    lines(HEADER, 'u,p,view,24/03/01', 'u,p,view,24/03/02'),
    { dateOrder: 'ymd' },
    { time: Date.UTC(2024, 2, 1) },
  ],
  [
    "a zone's name",
    lines(HEADER, 'u,p,view,2024-03-01 10:00 CST'),
    { timeZone: 'Asia/Shanghai' },
    { time: Date.UTC(2024, 2, 1, 2) },
  ],
  [
    "a spreadsheet's serial dates",
    lines(HEADER, 'u,p,view,45352.5'),
    { timeUnit: 'excel' },
    { time: Date.UTC(2024, 2, 1, 12) },
  ],
  [
    'two columns of dates',
    lines('user,product,action,sent,paid', 'u,p,buy,2024-03-05,2024-03-01'),
    { map: ['time=paid'] },
    { time: Date.UTC(2024, 2, 1) },
  ],
  [
    'a decimal mark',
    lines('user;product;action;time;value', 'u;p;buy;1700000000;1.234'),
    { decimal: 'comma' },
    { value: 1234 },
  ],
  [
    'an id that numbers orders',
    lines(`id,${HEADER}`, '7,u,p,buy,1700000000', '7,u,q,buy,1700000000'),
    { map: ['orderId=id'] },
    { id: undefined, orderId: '7' },
  ],
])('%s stops the import, and the flag that is named settles it', async (_, content, options, first) => {
  const [option] = Object.keys(options);
  const flag = `--${option.replace(/[A-Z]/, '-$&').toLowerCase()}`;
  await expect(eventsOf(content)).rejects.toMatchObject({ option, message: expect.stringContaining(flag) });
  expect((await eventsOf(content, options))[0]).toMatchObject(first);
});

test('one date anywhere in the file settles the order of day and month', async () => {
  const early = Array.from({ length: 4000 }, () => 'u,p,view,03/04/2024');
  expect((await eventsOf(lines(HEADER, ...early, 'u,p,view,13/04/2024')))[0].time).toBe(Date.UTC(2024, 3, 3));
  expect((await eventsOf(lines(HEADER, ...early, 'u,p,view,04/13/2024')))[0].time).toBe(Date.UTC(2024, 2, 4));
});

test('dates in both orders are a doubt that names a line of each', async () => {
  await expect(eventsOf(lines(HEADER, 'u,p,view,13/04/2024', 'u,p,view,04/13/2024'))).rejects.toThrow(
    /line 2.*line 3.*--date-order/,
  );
});

test('the other numbers of a file show what 1,234 means', async () => {
  const priceBeside = async (other) =>
    (await read('products', lines('id;price', 'a;1,234', `b;${other}`))).products[0].price;
  expect([await priceBeside('2,50'), await priceBeside('2.50')]).toEqual([1.234, 1234]);
});

test.each([
  [{ map: ['userId=nobody'] }, 'there is no column "nobody"'],
  [{ map: ['shopper=user'] }, 'have no field "shopper"'],
  [{ columns: 'userId,productId,action,time,channel' }, 'names 5 columns, but the file has 4'],
  [{ action: 'teleport' }, '"teleport" is not an action'],
  [{ actions: 'view' }, 'is not code=action'],
  [{ encoding: 'runes' }, '"runes" is unknown'],
  [{ replace: true }, 'only for products'],
])('a wrong option is named: %j', async (options, message) => {
  await expect(eventsOf(lines(HEADER, 'u,p,view,1700000000'), options)).rejects.toThrow(message);
});
