import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readEventText, readEventValue, rejectionOf } from '../../schema/event-forms.js';
import { compareIds, hashText } from '../../schema/id.js';

const NOW = Date.UTC(2026, 2, 1, 12);
const RUNS = { seed: 1, numRuns: 300 };
const read = (fields) => readEventValue({ userId: 'u', productId: 'p', action: 'view', ...fields }, NOW);

test.each([
  [
    { userId: 12, productId: '007' },
    { userId: '12', productId: '007', time: NOW },
  ],
  [{ action: '购买' }, { action: 'buy' }],
  [{ action: 2 }, { action: 'share' }],
  [{ action: ' AddToCart' }, { action: 'cart' }],
  [{ time: 1_700_000_000 }, { time: 1_700_000_000_000 }],
  [{ time: '1700000000000' }, { time: 1_700_000_000_000 }],
  [{ time: 1e11 }, { time: 1e11 }],
  [{ time: '2026-03-01T18:00:00+08:00' }, { time: Date.UTC(2026, 2, 1, 10) }],
  [{ time: '2026-03-01 10:00:00' }, { time: Date.UTC(2026, 2, 1, 10) }],
  [{ time: NOW + 300_000 }, { time: NOW + 300_000 }],
  [
    { channel: '', value: null },
    { channel: undefined, value: undefined },
  ],
  [
    { quantity: '2', value: ' 39.90 ' },
    { quantity: 2, value: 39.9 },
  ],
  ...['1299.5', '1,299.50', '1.299,50', '1\u202f299,5', "1'299.50"].map((value) => [{ value }, { value: 1299.5 }]),
  [{ value: '-5,00' }, { value: -5 }],
  [{ quantity: '0,250' }, { quantity: 0.25 }],
  [{ value: '' }, { value: undefined }],
  [{ city: 'Leeds', context: { browser: 'Firefox' } }, { context: { city: 'Leeds', browser: 'Firefox' } }],
])('%j is read as %j', (fields, event) => {
  expect(read(fields).events).toMatchObject([event]);
});

test.each([
  [{ userId: undefined }, 'userId: is missing'],
  [{ userId: '' }, 'userId: is empty'],
  [{ userId: 1.5 }, 'userId: must be text'],
  [{ userId: 2 ** 53 }, 'userId: must be text'],
  [{ productId: '商'.repeat(86) }, 'productId: is over 256 bytes'],
  [{ productId: '\ud800' }, 'productId: is not valid Unicode'],
  [{ action: 'poke' }, 'action: "poke" is unknown'],
  [{ action: 'constructor' }, 'action: "constructor" is unknown'],
  [{ time: 'yesterday' }, 'time: "yesterday" is not'],
  [{ time: '2026-02-30T00:00:00Z' }, 'time:'],
  [{ time: -5 }, 'time:'],
  [{ time: NOW + 300_001 }, 'more than 5 minutes in the future'],
  [{ value: '1,299' }, 'value: "1,299" is ambiguous'],
  ...['$5', '1e3', '0x10', 'NaN', '1.2.3', '12,34,5', '2 3', '-'].map((value) => [{ value }, 'is not a number']),
  [{ quantity: true }, 'quantity: must be a number'],
  [{ value: '1000000000001' }, 'value: Too big'],
  [{ note: 'x'.repeat(9000) }, 'context: is over'],
])('case %#: is rejected with its reason', (fields, reason) => {
  expect(read(fields).reason).toContain(reason);
});

test('the four-field line', () => {
  expect(readEventText('12,87,1700000000,3\r', NOW).events).toMatchObject([
    { userId: '12', productId: '87', time: 1_700_000_000_000, action: 'buy' },
  ]);
});

test('a click record is as many views as its count, with its other fields as context', () => {
  const message = { userID: 6, produceID: 11, channelID: 7, source: 'search', city: '北京' };
  const view = {
    userId: '6',
    productId: '11',
    action: 'view',
    time: 1.7e12,
    channel: '7',
    source: 'search',
    context: { city: '北京' },
  };
  expect(readEventText(JSON.stringify({ count: 2, timeStamp: 1.7e12, message }), NOW).events).toEqual([view, view]);
});

test('any input gives events or a reason, and can be kept', () => {
  const event = fc.record({
    userId: fc.jsonValue(),
    productId: fc.string(),
    action: fc.constant('view'),
    time: fc.jsonValue(),
  });
  const text = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.json(),
    event.map((value) => JSON.stringify(value)),
  );
  fc.assert(
    fc.property(text, (input) => {
      const { events, reason } = readEventText(input, NOW);
      expect(Boolean(events)).toBe(!reason);
      expect(rejectionOf(input, 'why', 'test').input.isWellFormed()).toBe(true);
    }),
    RUNS,
  );
});

test('ids compare as their UTF-8 bytes do', () => {
  const id = fc.string({ unit: fc.constantFrom('a', 'é', '～', '😀', '\ud7ff', '\ue000'), maxLength: 3 });
  fc.assert(
    fc.property(id, id, (a, b) => Math.sign(compareIds(a, b)) === Buffer.compare(Buffer.from(a), Buffer.from(b))),
    RUNS,
  );
});

test('the hash tells similar ids apart, and keeps the values that stores hold', () => {
  expect(new Set(Array.from({ length: 300_000 }, (_, i) => hashText(`event-${i}`))).size).toBe(300_000);
  expect([hashText('e-1'), hashText('商品😀', 2 ** 40 + 1)]).toMatchInlineSnapshot(`
    [
      1121724083770782,
      3830226287134642,
    ]
  `);
});
