import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ACTIONS } from '../../schema/actions.js';
import { OPTIONAL_FIELDS } from '../../schema/event.js';
import { decodeEvents, EventColumnsBuilder } from '../../services/importer/event-columns.js';
import { eventAt, EventRowsBuilder } from '../../services/importer/event-rows.js';
import { ArrayBuilder, ExternalSort } from '../../services/importer/external-sort.js';
import { IS_NUMBER, toFileEvent } from '../../services/importer/file-event.js';
import { csv, eventsOf, lines, SEEDED } from './reading.js';

const HEADER = ['userId', 'productId', 'action', 'time'];
const fingerprintsOf = async (contents, options) =>
  (await eventsOf(contents, options)).map(({ fingerprint }) => fingerprint);

function sortedOnDisk(items, runBytes) {
  const sort = new ExternalSort({
    keyOf: ([key]) => key,
    weigh: () => 1,
    builder: new ArrayBuilder(),
    itemAt: (stored, row) => stored[row],
    runBytes,
  });
  for (const item of items) sort.add(item);
  const sorted = [...sort.sorted(new ArrayBuilder())].flat();
  sort.close();
  return sorted;
}

test('the external sort agrees with a stable sort in memory, however many runs it takes', () => {
  const keys = fc.array(fc.nat(20), { maxLength: 400, size: 'max' });
  const property = fc.property(keys, fc.nat(400), fc.constantFrom(1, 7, 256, 1e6), (random, inOrder, runBytes) => {
    const items = [...random.slice(0, inOrder).sort((a, b) => a - b), ...random.slice(inOrder)].map((key, at) => [
      key,
      at,
    ]);
    expect(sortedOnDisk(items, runBytes)).toEqual(items.toSorted((a, b) => a[0] - b[0]));
  });
  fc.assert(property, { ...SEEDED, numRuns: 60 });
});

test('events of several files come in time order, and in file order within an instant', async () => {
  const file = (...rows) => csv([HEADER, ...rows.map(([user, second]) => [user, 'p', 'view', 1700000000 + second])]);
  const events = await eventsOf([file(['c', 1], ['e', 2], ['a', 0], ['b', 1]), file(['d', 1])]);
  expect(events.map(({ userId }) => userId).join('')).toBe('acbde');
});

test('every row has its own fingerprint, and keeps it in a longer export in another order', () => {
  const row = fc.tuple(
    fc.constantFrom('a', 'ab'),
    fc.constantFrom('c', 'bc'),
    fc.constantFrom('view', 'buy'),
    fc.constantFrom(1700000000, 1700000001),
  );
  const property = fc.asyncProperty(
    fc.array(row, { maxLength: 60, size: 'max' }),
    fc.array(row),
    async (rows, more) => {
      const first = await fingerprintsOf(csv([HEADER, ...rows]));
      const longer = new Set(await fingerprintsOf(csv([HEADER, ...more, ...rows.toReversed()])));
      expect([new Set(first).size, longer.size]).toEqual([rows.length, rows.length + more.length]);
      expect(first.filter((fingerprint) => !longer.has(fingerprint))).toEqual([]);
    },
  );
  return fc.assert(property, { ...SEEDED, numRuns: 40 });
});

test('repeats are told apart in an instant of thousands of rows', async () => {
  const rows = Array.from({ length: 6000 }, (_, at) => [at % 2000, 'p', 'view', 1700000000]);
  expect(new Set(await fingerprintsOf(csv([HEADER, ...rows]))).size).toBe(6000);
});

test('fingerprints never change, since stores hold them, and a source gives others', async () => {
  const content = lines('12,87,1700000000,3', '12,87,1700000000,3');
  expect([await fingerprintsOf(content), await fingerprintsOf(content, { source: 'eu' })]).toMatchInlineSnapshot(`
    [
      [
        466431430779860,
        4645542157323136,
      ],
      [
        6840336182797932,
        6647817816865376,
      ],
    ]
  `);
});

test('rows without a time get ids that do not depend on when they are imported', async () => {
  const idsNow = async () =>
    (await eventsOf(lines('user,product', 'u,p', 'u,p'), { action: 'buy' })).map(({ id }) => id);
  expect(await idsNow()).toMatchInlineSnapshot(`
    [
      "row:1u4t20yliy:0",
      "row:1u4t20yliy:1",
    ]
  `);
});

test('events that are spooled to disk come back whole and in order, whichever fields each has', () => {
  const maybe = (values) => fc.option(values, { nil: undefined });
  const text = fc.string({ unit: 'binary', minLength: 1, maxLength: 20 });
  const optional = OPTIONAL_FIELDS.map((field, slot) => [
    field,
    maybe(field === 'context' ? fc.record({ note: text }) : IS_NUMBER[slot] ? fc.double({ noNaN: true }) : text),
  ]);
  const required = { userId: text, productId: text, action: fc.constantFrom(...ACTIONS), time: fc.nat(20) };
  const events = fc.array(fc.record({ ...required, ...Object.fromEntries(optional) }), { maxLength: 300, size: 'max' });
  const property = fc.property(events, fc.constantFrom(7, 256, 1e6), (given, runBytes) => {
    const plan = { keyOf: ({ time }) => time, weigh: () => 1, builder: new EventRowsBuilder(), itemAt: eventAt };
    const sort = new ExternalSort({ ...plan, runBytes });
    for (const event of given) sort.add(toFileEvent(event, 0, false));
    const sorted = [...sort.sorted(new EventColumnsBuilder())].flatMap(decodeEvents);
    sort.close();
    expect(sorted).toEqual(given.toSorted((a, b) => a.time - b.time));
  });
  fc.assert(property, { ...SEEDED, numRuns: 20 });
});
