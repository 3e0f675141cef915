import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ChangeSet } from '../../services/embedded/change-set.js';
import { entriesOf } from '../../services/embedded/entries.js';
import { Staging } from '../../services/embedded/staging.js';

const key = fc.uint8Array({ minLength: 1, maxLength: 10, max: 2 }).map((bytes) => Buffer.from(bytes));
const changes = fc.array(fc.tuple(key, fc.option(fc.string({ minLength: 1 }), { nil: undefined })), {
  maxLength: 300,
  size: 'max',
});

test('however the entries are sorted, the last change to each key wins', () => {
  const property = fc.property(changes, (all) => {
    const set = new ChangeSet();
    for (const [bytes, value] of all) set.put('rows', bytes, value);
    const stored = new Map();
    for (const { bytes } of set.pack().chunks)
      for (const [at, value] of entriesOf(bytes)) stored.set(at.toString('hex'), String(value));
    expect(stored).toEqual(new Map(all.map(([bytes, value]) => [bytes.toString('hex'), value ?? ''])));
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

test('a staging area holds the last change to each key, whenever it is compacted', () => {
  const property = fc.property(changes, fc.integer({ min: 1, max: 40 }), (all, every) => {
    const staging = new Staging();
    for (const [i, [bytes, value]] of all.entries()) {
      staging.put(bytes, bytes.length, value);
      if (i % every === 0) staging.compact();
    }
    const last = new Map(all.map(([bytes, value]) => [bytes.toString('hex'), value ?? '']));
    for (const [bytes] of all) expect(String(staging.get(bytes, bytes.length))).toBe(last.get(bytes.toString('hex')));
    const stored = new Map();
    for (const [at, value] of entriesOf(staging.entries())) stored.set(at.toString('hex'), String(value));
    expect(stored).toEqual(last);
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

test('a row that is rewritten many times takes the room of one after compaction', () => {
  const staging = new Staging();
  const bytes = Buffer.from('key');
  staging.put(bytes, bytes.length, 'row 0');
  const once = staging.used;
  for (let i = 1; i < 10; i++) staging.put(bytes, bytes.length, `row ${i}`);
  staging.compact();
  expect(staging.used).toBe(once);
});
