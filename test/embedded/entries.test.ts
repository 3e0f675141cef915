import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ChangeSet } from '../../services/stores/embedded/change-set.js';
import { forEachEntry } from '../../services/stores/embedded/entries.js';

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
      forEachEntry(bytes, (at, value) => stored.set(at.toString('hex'), String(value)));
    expect(stored).toEqual(new Map(all.map(([bytes, value]) => [bytes.toString('hex'), value ?? ''])));
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});
