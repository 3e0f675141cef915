import fc from 'fast-check';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { toCsv } from '../../schema/csv.js';

const read = (csv) => Papa.parse(csv.slice(1, -2), { delimiter: ',', newline: '\r\n' }).data;

test('it starts with the mark by which Excel knows UTF-8, and numbers stay numbers', () => {
  expect(toCsv([['商品', -5, 0.25, null, undefined]])).toBe('\uFEFF商品,-5,0.25,,\r\n');
});

test.for(['=1+1', '+1', '-1', '@SUM(A1)', '\t1', '\r1', '  =1', '＝1', '=A1,"x"'])(
  'the text %j is no formula',
  (text) => {
    expect(read(toCsv([['id', text]]))).toEqual([['id', `'${text}`]]);
  },
);

test('a formula cannot start a cell of its own where the separator is a semicolon', () => {
  expect(toCsv([['a;=1+1']])).toBe('\uFEFF"a;=1+1"\r\n');
});

test('other text is read back as it was', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a,;"\r\n\t =😀') }).map((rest) => `a${rest}`);
  const table = fc.array(fc.array(text, { minLength: 1 }), { minLength: 1 });
  fc.assert(
    fc.property(table, (rows) => void expect(read(toCsv(rows))).toEqual(rows)),
    { seed: 1 },
  );
});
