import fc from 'fast-check';
import { DateTime } from 'luxon';
import { expect, test } from 'vitest';
import { FreshetError } from '../../schema/errors.js';
import { readEventValue } from '../../schema/event-forms.js';
import { delimitedRows } from '../../services/importer/files/delimited.js';
import { recordsOfDocument } from '../../services/importer/files/json-records.js';
import { Utf8Decoder } from '../../services/importer/files/utf8.js';
import { parseAmount } from '../../services/importer/values/amounts.js';
import { parseDate } from '../../services/importer/spellings/dates.js';
import { WallClock } from '../../services/importer/values/wall-clock.js';
import { csv, eventsOf, flattened, inPieces, lines, read, SEEDED, workbook } from './reading.js';

const holds = (...parts) => fc.assert(fc.asyncProperty(...parts), SEEDED);
const pieceSize = fc.integer({ min: 1, max: 40 });
const instant = fc.integer({ min: 1e9, max: 1.7e9 }).map((seconds) => seconds * 1000);
const awkward = (units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 8 });

test('CSV gives back its cells and line numbers, wherever its chunks are cut', () => {
  const cell = awkward(['a', '商', '"', ',', ';', '\t', ' ', '\n']).map((text) => text.trim());
  const table = fc.array(fc.tuple(fc.constant('id'), cell, cell), { maxLength: 6 });
  return holds(
    table,
    fc.constantFrom(',', ';', '\t'),
    fc.constantFrom('\n', '\r\n', '\r'),
    pieceSize,
    async (rows, separator, end, size) => {
      const text = csv(rows, separator).replaceAll('\n', end);
      const found = await flattened(delimitedRows(inPieces(text, size), { separator, width: 3 }));
      expect(found.map(({ cells }) => cells)).toEqual(rows);
      expect(found.map(({ line }) => line)).toEqual(
        rows.map((_, at) => (at ? csv(rows.slice(0, at)).split('\n').length : 1)),
      );
    },
  );
});

test('a JSON array is cut into its items, wherever its chunks are cut', () =>
  holds(fc.array(fc.jsonValue({ maxDepth: 3 })), fc.nat(2), pieceSize, async (items, indent, size) => {
    const records = await flattened(recordsOfDocument(inPieces(JSON.stringify(items, null, indent), size)));
    expect(records.map(({ text }) => JSON.stringify(JSON.parse(text)))).toEqual(
      items.map((item) => JSON.stringify(item)),
    );
  }));

test('UTF-8 is decoded, wherever its chunks are cut', () =>
  holds(fc.string({ unit: 'binary' }), fc.integer({ min: 1, max: 7 }), async (text, size) => {
    const decoder = new Utf8Decoder();
    let found = '';
    for await (const chunk of inPieces(Buffer.from(text), size)) found += decoder.write(chunk);
    expect(found + decoder.end()).toBe(text);
  }));

test.each([
  ["yyyy-MM-dd'T'HH:mm:ss.SSSZZ"],
  ['yyyy/M/d H:mm:ss'],
  ["yyyyMMdd'T'HHmmssZZZ"],
  ['yyyyMMddHHmmss'],
  ['yyyy年M月d日 H时mm分ss秒'],
  ['d.M.yyyy HH.mm.ss'],
  ['M/d/yy h:mm:ss a', 'mdy'],
  ['dd-MMM-yy hh.mm.ss.SSS a'],
  ["EEEE, MMMM d, yyyy 'at' h:mm:ss a"],
  ['EEE, dd MMM yyyy HH:mm:ss ZZZ'],
  ["EEE MMM dd yyyy HH:mm:ss 'GMT'ZZZ '(Local Time)'"],
  ['EEE MMM d HH:mm:ss ZZZ yyyy'],
  ['dd/MMM/yyyy:HH:mm:ss ZZZ'],
])('a time written as %s is read back', (format, order = 'dmy') =>
  holds(instant, fc.constantFrom('UTC+0', 'UTC+5:30', 'UTC-8'), async (ms, zone) => {
    const time = DateTime.fromMillis(ms, { zone, locale: 'en-US' });
    const { wallMs, offsetMs } = parseDate(time.toFormat(format), order);
    expect([wallMs, (offsetMs ?? 0) + 0]).toEqual([
      ms + time.offset * 60_000,
      format.includes('Z') ? time.offset * 60_000 : 0,
    ]);
  }),
);

test('a wall clock gives the first instant that showed that time', () => {
  const changes = {
    'Europe/London': '2024-10-27T01:00Z',
    'America/New_York': '2024-03-10T07:00Z',
    'Australia/Lord_Howe': '2024-04-06T15:00Z',
  };
  return holds(fc.constantFrom(...Object.keys(changes)), fc.integer({ min: -12, max: 12 }), async (zone, quarters) => {
    const time = DateTime.fromMillis(Date.parse(changes[zone]) + quarters * 900_000, { zone });
    const first = Math.min(...time.getPossibleOffsets().map((same) => same.toMillis()));
    expect(new WallClock(zone).instantOf(time.toMillis() + time.offset * 60_000)).toBe(first);
  });
});

test('money is read back from the way that each country writes it', () => {
  const places = fc.constantFrom(
    ['en-US', 'USD', 'point'],
    ['de-DE', 'EUR', 'comma'],
    ['fr-FR', 'EUR', 'comma'],
    ['de-CH', 'CHF', 'point'],
    ['en-IN', 'INR', 'point'],
    ['pt-BR', 'BRL', 'comma'],
    ['sv-SE', 'SEK', 'comma'],
  );
  return holds(
    fc.integer({ min: -1e9, max: 1e9 }),
    places,
    fc.constantFrom('standard', 'accounting'),
    async (cents, [locale, currency, mark], currencySign) => {
      expect(
        parseAmount((cents / 100).toLocaleString(locale, { style: 'currency', currency, currencySign }), mark),
      ).toBe(cents / 100);
    },
  );
});

test("a workbook's texts, numbers and dates come back", () => {
  const text = awkward(['a', '<', '&', '商', '😀', '"']).map((rest) => `x${rest}`);
  return fc.assert(
    fc.asyncProperty(
      text,
      fc.integer({ min: 0, max: 1e9 }),
      instant,
      fc.boolean(),
      async (productId, cents, time, from1904) => {
        const rows = [
          ['user', 'product', 'action', 'value', 'time'],
          [cents, productId, 'buy', cents / 100, new Date(time)],
        ];
        expect(await eventsOf(workbook({ Data: rows }, { from1904 }))).toMatchObject([
          { userId: `${cents}`, productId, value: cents / 100, time },
        ]);
      },
    ),
    { ...SEEDED, numRuns: 25 },
  );
});

test('a JSON event is accepted or rejected as the API would', () => {
  const odd = fc.constantFrom('', 1.5, 2 ** 53, true, {}, [], 'x'.repeat(257), '\uD800');
  const id = fc.oneof(
    { weight: 12, arbitrary: fc.oneof(fc.string({ unit: 'binary', minLength: 1 }), fc.integer()) },
    { weight: 1, arbitrary: odd },
  );
  const record = fc.record(
    {
      userId: id,
      productId: id,
      action: fc.constantFrom('view', ' BUY', '收藏', 'fly'),
      time: fc.oneof(
        instant,
        instant.map((ms) => new Date(ms).toISOString()),
        fc.constant(9e12),
      ),
      id,
      channel: id,
      orderId: id,
      value: fc.oneof(fc.nat(), fc.constant(2e12)),
      city: fc.string({ minLength: 1 }),
    },
    { requiredKeys: ['userId', 'productId', 'action', 'time'] },
  );
  const first = JSON.stringify({
    userId: 'u',
    productId: 'p',
    action: 'view',
    time: 9e8,
    id: 'e',
    channel: 'c',
    orderId: 'o',
  });
  return holds(record, async (value) => {
    const { events } = await read('events', lines(first, JSON.stringify(value)));
    expect(events.slice(1).map(({ fingerprint: _, ...event }) => event)).toEqual(
      readEventValue(value, Date.now()).events ?? [],
    );
  });
});

test('no content causes anything but a result or a clear error', () => {
  const names = fc.constantFrom(
    ...'id user product action time date year month day hour created_at price quantity context attributes sex age name available fingerprint type __proto__ toString'.split(
      ' ',
    ),
  );
  const words = fc.constantFrom(
    ...'view 1 -1 1,234 1e999 03/04/05 1700000000 20240301 10:00 " "" NA [1] {"a":1} 99999999999999999999999'.split(
      ' ',
    ),
    '',
    '\n',
  );
  const table = fc
    .tuple(fc.array(names), fc.array(fc.array(words)))
    .map(([header, rows]) => lines(...[['user', 'product', ...header], ...rows].map((cells) => cells.join())));
  const value = fc.oneof(
    words,
    fc.jsonValue({ maxDepth: 2 }),
    fc.constant({ toString: 1 }),
    fc.constant([{ toString: 1 }]),
  );
  const json = fc
    .array(fc.dictionary(names, value))
    .map((records) => lines(...records.map((record) => JSON.stringify({ id: 1, user: 1, product: 1, ...record }))));
  const book = workbook({
    Data: [
      ['id', 'user', 'product'],
      [1, 2, 3],
    ],
  });
  const damaged = fc
    .tuple(fc.nat(book.length - 1), fc.nat(255))
    .map(([at, byte]) => Buffer.from(book).fill(byte, at, at + 1));
  const property = fc.asyncProperty(
    fc.constantFrom('events', 'products', 'users'),
    fc.oneof(table, json, damaged, fc.uint8Array()),
    async (kind, content) => {
      await read(kind, content, kind === 'events' ? { action: 'buy' } : {}).catch((error) => {
        if (!(error instanceof FreshetError)) throw error;
      });
    },
  );
  return fc.assert(property, { ...SEEDED, numRuns: 300 });
});

test('further columns reach the context exactly, whatever needs escaping in their names and cells', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a"\\\n\t\x7f\u2028é😀', '\ud800'), minLength: 1 });
  const property = fc.asyncProperty(text, text, async (name, value) => {
    const context = { [`x${name}`]: value, 7: 1.5, isNew: false };
    const record = { userId: 'u', productId: 'p', action: 'view', time: 1700000000, ...context };
    expect((await eventsOf(lines(JSON.stringify(record))))[0].context).toEqual(context);
  });
  return fc.assert(property, { ...SEEDED, numRuns: 40 });
});
