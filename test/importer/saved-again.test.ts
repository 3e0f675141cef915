import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { csv, eventsOf, lines, read, workbook, zip } from './reading.js';

const SAMPLES = {
  events: {
    rows: [
      ['userId', 'productId', 'action', 'time', 'quantity', 'price', 'city'],
      [17850, '007', 'view', '2024-03-09 08:26:05', 1, 2.55, 'Köln'],
      [17851, 'P-9', 'buy', '2024-03-14 19:00:00', 2, 1234.5, 'São Paulo, "SP"'],
      [17850, 'P-9', 'cart', '2024-03-15 00:00:00', 3, 7, 'Paris'],
    ],
    second: {
      userId: '17851',
      action: 'buy',
      time: Date.UTC(2024, 2, 14, 19),
      value: 2469,
      context: { city: 'São Paulo, "SP"' },
    },
  },
  products: {
    rows: [
      ['id', 'name', 'price', 'available', 'color'],
      ['007', 'Café mug', 2.55, 'true', 'red'],
      ['P-9', '12" plate, crème', 1234.5, 'false', 'blue'],
    ],
    second: { id: 'P-9', name: '12" plate, crème', price: 1234.5, available: false, attributes: { color: 'blue' } },
  },
  users: {
    rows: [
      ['id', 'name', 'sex', 'age'],
      [17850, 'Zoë', 'f', 31],
      [17851, 'Pérez, José', 'M', 64],
    ],
    second: { id: '17851', name: 'Pérez, José', sex: 'male', age: 64 },
  },
};

const changed = (rows, change) => rows.map((cells, line) => (line ? cells.map(change) : cells));
const objects = ([header, ...rows]) =>
  rows.map((cells) => Object.fromEntries(cells.map((cell, at) => [header[at], cell])));
const dated = (rows, spell) => changed(rows, (cell) => (String(cell).startsWith('2024-') ? spell(cell) : cell));
const withDates = (rows) => dated(rows, (text) => new Date(`${text}Z`));
const withCommas = (rows) =>
  changed(rows, (cell) => (typeof cell === 'number' && cell % 1 ? cell.toLocaleString('de') : cell));

const WAYS = {
  'a byte-order mark and CRLF': (rows) => `\uFEFF${csv(rows).replaceAll('\n', '\r\n')}`,
  'CR, and none at the end': (rows) => csv(rows).trim().replaceAll('\n', '\r'),
  'UTF-16 with tabs': (rows) => iconv.encode(csv(rows, '\t'), 'utf-16le', { addBOM: true }),
  'big-endian UTF-16 without a mark': (rows) => iconv.encode(csv(rows), 'utf-16be'),
  'Windows-1252': (rows) => iconv.encode(csv(rows), 'cp1252'),
  'semicolons and decimal commas': (rows) => csv(withCommas(rows), ';'),
  'a sep= line': (rows) => `sep=;\n${csv(rows, ';')}`,
  bars: (rows) => csv(rows, '|'),
  'every field quoted, after a space': (rows) =>
    lines(...rows.map((cells) => cells.map((cell) => `"${String(cell).replaceAll('"', '""')}"`).join(', '))),
  'titles and empty rows': (rows) =>
    csv([['Shop export'], ['Date', '2024-04-01'], [], rows[0], ['', '', ''], ...rows.slice(1), []]),
  'a separator at the end of each line': (rows) => csv(rows.map((cells) => [...cells, ''])),
  'headers in capitals, with spaces': ([header, ...rows]) =>
    csv([header.map((name) => (name === 'city' ? name : ` ${name.replace('Id', ' id').toUpperCase()} `)), ...rows]),
  'a data frame with its index': (rows) =>
    csv(
      changed(rows, (cell) => (Number.isInteger(cell) ? `${cell}.0` : cell)).map((cells, line) => [
        line ? line - 1 : '',
        ...cells,
      ]),
    ),
  'two files joined': ([header, first, ...rest]) => `\uFEFF${csv([header, first])}\uFEFF${csv([header, ...rest])}`,
  'the day first': (rows) => csv(dated(rows, (text) => text.replace(/(\d+)-(\d+)-(\d+)/, '$3.$2.$1'))),
  'the month first': (rows) =>
    csv(dated(rows, (text) => new Date(`${text}Z`).toLocaleString('en-US', { timeZone: 'UTC' }))),
  gzip: (rows) => gzipSync(csv(rows)),
  zip: (rows) => zip({ 'README.txt': 'About this file', 'data/rows.csv': csv(rows) }),
  'JSON Lines': (rows) => lines(...objects(rows).map((record) => JSON.stringify(record))),
  'a JSON array': (rows) => JSON.stringify(objects(rows)),
  'indented JSON in a wrapper': (rows) => JSON.stringify({ count: 2, items: objects(rows), next: null }, null, 2),
  'indented objects in a row': (rows) => lines(...objects(rows).map((record) => JSON.stringify(record, null, 2))),
  xlsx: (rows) => workbook({ Data: withDates(rows) }),
  'xlsx that counts from 1904': (rows) => workbook({ Data: withDates(rows) }, { from1904: true }),
  'gzipped xlsx with notes and a title': (rows) =>
    gzipSync(
      workbook({ Notes: [['Made on Monday']], Data: [['Export'], [], ...rows.map((cells) => [null, ...cells])] }),
    ),
};

describe.each(Object.entries(SAMPLES))('%s', (kind, { rows, second }) => {
  test('the clean file is read right', async () => {
    const records = (await read(kind, csv(rows)))[kind];
    expect(records).toHaveLength(rows.length - 1);
    expect(records[1]).toMatchObject(second);
  });

  test.each(Object.entries(WAYS))('saved with %s, it gives the same', async (_, save) => {
    const twin = await read(kind, save(rows));
    expect(twin.reasons).toEqual([]);
    expect(twin[kind]).toEqual((await read(kind, csv(rows)))[kind]);
  });
});

describe('encodings', () => {
  const named = (name) => lines('id,name', `1,${name}`);
  const nameIn = async (content, options) => (await read('products', content, options)).products.at(-1).name;

  test('GBK is recognised, headers included', async () => {
    const text = lines('用户ID,商品ID,行为,时间', '1,红色外套,加购,2024年3月9日 下午8:26');
    expect(await eventsOf(iconv.encode(text, 'gbk'))).toMatchObject([
      { productId: '红色外套', action: 'cart', time: Date.UTC(2024, 2, 9, 20, 26) },
    ]);
  });

  test('an accent that comes only after much plain text decides the encoding', async () => {
    expect(
      await nameIn(iconv.encode(named('mug') + `2,${'cup '.repeat(50)}\n`.repeat(1200) + '3,Größe €5\n', 'cp1252')),
    ).toBe('Größe €5');
  });

  test('a stray Latin-1 letter in UTF-8 is kept', async () => {
    expect(await nameIn(Buffer.concat([Buffer.from(named('Crème') + '2,'), Buffer.from('Café\n', 'latin1')]))).toBe(
      'Café',
    );
  });

  test.each([
    ['cp1251', 'Красная кружка'],
    ['shift_jis', 'あかいマグカップ'],
    ['big5', '紅色的大杯子與小盤子'],
  ])('%s is not guessed, but is read when named', async (encoding, name) => {
    const content = iconv.encode(named(name), encoding);
    await expect(nameIn(content)).rejects.toThrow('--encoding');
    expect(await nameIn(content, { encoding })).toBe(name);
  });
});

describe('workbooks', () => {
  const header = ['user', 'product', 'action', 'time'];
  const row = (user) => [user, 'p', 'view', new Date(1e12)];

  test('sheets with the same columns are all read, and where they overlap the rows are the same events', async () => {
    const events = await eventsOf(workbook({ 2023: [header, row('a'), row('b')], 2024: [header, row('b'), row('c')] }));
    expect(events.map(({ userId }) => userId)).toEqual(['a', 'b', 'b', 'c']);
    expect(events[1].fingerprint).toBe(events[2].fingerprint);
  });

  test('sheets with different columns need --sheet', async () => {
    const content = workbook({ Old: [header, row('a')], New: [[...header, 'city'], row('b')] });
    await expect(eventsOf(content)).rejects.toThrow('--sheet');
    expect(await eventsOf(content, { sheet: 'new' })).toMatchObject([{ userId: 'b' }]);
  });

  test('cells are read as they are shown', async () => {
    const cells = [
      { xml: 's="2"><v>42</v>' },
      { xml: 't="inlineStr"><is><r><t>Red </t></r><r><t>mug_x0021_</t></r><rPh><t>aid</t></rPh></is>' },
      { xml: 's="3"><f>0.1+0.2</f><v>0.30000000000000004</v>' },
      { xml: 't="b"><v>0</v>' },
    ];
    const { products } = await read('products', workbook({ Data: [['id', 'name', 'price', 'available'], cells] }));
    expect(products).toEqual([{ id: '00042', name: 'Red mug!', price: 0.3, available: false, attributes: {} }]);
  });
});
