import { readdirSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { atOnce } from '../../services/platform/turns.js';
import { KeyBytes } from '../../services/storage/segments/record.js';
import { SegmentStore } from '../../services/storage/segments/segment-store.js';
import { AWKWARD_IDS, seeded } from '../support/sample-shop.js';
import { scratchFolder } from '../support/shop.js';

const MEGABYTE = 2 ** 20;

/** A folder, and a way to open stores in it that are closed when the test ends. */
function scratchStores() {
  const folder = scratchFolder();
  const opened = [];
  onTestFinished(() => {
    for (const store of opened) store.close();
    rmSync(folder, { recursive: true });
  });
  return {
    open: (state, isReadOnly) => opened[opened.push(new SegmentStore(folder, state, isReadOnly)) - 1],
    files: (ending) =>
      readdirSync(folder)
        .filter((name) => name.endsWith(ending))
        .map((name) => join(folder, name)),
  };
}

/** The state as a checkpoint file gives it back. */
async function commit(store) {
  const snapshot = store.snapshot();
  await snapshot.sync();
  await snapshot.sweep();
  return JSON.parse(JSON.stringify(snapshot.state));
}

const write = (store, rows) => atOnce(store.write([...rows].map(([key, value]) => ['t', key, value])));
const rowsOf = (count, bytes, mark = '') =>
  new Map(Array.from({ length: count }, (_, i) => [`k${i}`, `${mark}${i}`.padEnd(bytes, '.')]));
const scanned = (store, table = 't') =>
  Array.from(store.scan(table), ([key, value]) => [key.toString(), value.toString()]);

/** `keys` may name rows that must be absent. */
function expectRows(store, rows, keys = [...rows.keys()]) {
  expect(keys.filter((key) => store.get('t', key)?.toString() !== rows.get(key))).toEqual([]);
  const all = scanned(store);
  expect(all.filter(([key, value]) => value !== rows.get(key))).toEqual([]);
  expect([all.length, new Map(all).size]).toEqual([rows.size, rows.size]);
}

function flipByte(path, at) {
  const bytes = readFileSync(path);
  bytes[at] ^= 0x40;
  writeFileSync(path, bytes);
}

test.for([1, 2])(
  'it agrees with a Map through writes, compaction, crashes and lost indexes (seed %i)',
  async (seed) => {
    const { open, files } = scratchStores();
    const { below, next, pick, shuffled } = seeded(seed);
    const keys = [...AWKWARD_IDS, ...Array.from({ length: 400 }, (_, i) => `k${i}`)];
    let [store, rows] = [open(), new Map()];
    let committed = { state: {}, rows: new Map() };
    const seen = { crashes: 0, lostIndexes: 0 };

    for (let step = 0; step < 80; step++) {
      const removedShare = pick([0.05, 0.05, 0.7]);
      const changes = shuffled(keys)
        .slice(0, below(250))
        .map((key) => {
          const value = next() < removedShare ? undefined : `${step}é`.padEnd(pick([1, 40, 1100, 9000]), '.');
          return ['t', key, value && pick([value, Buffer.from(value)]), rows.has(key) && next() < 0.5];
        });
      atOnce(store.write(changes));
      for (const [, key, value] of changes) {
        if (value) rows.set(key, value.toString());
        else rows.delete(key);
      }
      if (next() < 0.6) atOnce(store.compact());
      if (next() < 0.4) committed = { state: await commit(store), rows: new Map(rows) };
      if (next() < 0.2) {
        store.close();
        seen.crashes++;
        if (next() < 0.5) for (const path of files('.index')) seen.lostIndexes += (rmSync(path), 1);
        [store, rows] = [open(committed.state), new Map(committed.rows)];
      }
      expectRows(store, rows, keys);
    }
    expect(Math.min(seen.crashes, seen.lostIndexes)).toBeGreaterThan(0);
    expect(files('t.1.seg')).toEqual([]);
  },
);

test('tables are apart, and a number is another key than its digits', async () => {
  const { open } = scratchStores();
  const changes = [
    ['a', 7, 'number'],
    ['a', '7', 'text'],
    ['a', Uint8Array.of(0, 255), 'bytes'],
    ['a', '', 'empty key'],
    ['b', 7, 'x'.repeat(3 * MEGABYTE)],
  ];
  const store = open();
  atOnce(store.write(changes));
  for (const reader of [store, open(await commit(store), true)]) {
    expect(changes.filter(([table, key, value]) => reader.get(table, key)?.toString() !== value)).toEqual([]);
    expect([reader.get('b', '7'), reader.get('c', 7), scanned(reader, 'c')]).toEqual([undefined, undefined, []]);
  }
});

test('what is written after a snapshot is dropped, also if it came before the sync', async () => {
  const { open } = scratchStores();
  const [store, before] = [open(), rowsOf(1500, 1000)];
  write(store, before);
  const snapshot = store.snapshot();
  for (const mark of 'abc') write(store, rowsOf(2000, 1000, mark));
  atOnce(store.compact());
  await snapshot.sync();
  await snapshot.sweep();
  store.close();

  const reopened = open(snapshot.state);
  expectRows(reopened, before, [...rowsOf(2000, 1).keys()]);
  write(reopened, [['later', 'kept']]);
  expectRows(open(await commit(reopened)), before.set('later', 'kept'));
});

test('compaction bounds the files, and a reader goes on reading those that it deletes', async () => {
  const { open, files } = scratchStores();
  const store = open();
  write(store, rowsOf(2000, 1000));
  const [reader, firstFiles] = [open(await commit(store), true), files('')];
  for (const mark of 'abcdefgh') {
    write(store, rowsOf(2000, 1000, mark));
    atOnce(store.compact());
    await commit(store);
  }
  expect(files('').filter((path) => firstFiles.includes(path))).toEqual([]);
  expect(files('').reduce((sum, path) => sum + statSync(path).size, 0)).toBeLessThan(6 * MEGABYTE);
  expectRows(store, rowsOf(2000, 1000, 'h'));
  expectRows(reader, rowsOf(2000, 1000));
});

test.for([
  ['lost', (path) => rmSync(path)],
  ['damaged', (path) => writeFileSync(path, readFileSync(path).reverse())],
  ['cut short', (path) => truncateSync(path, 64)],
])('a saved index that is %s is built again from the records', async ([, spoil]) => {
  const { open, files } = scratchStores();
  const [store, rows] = [open(), rowsOf(2000, 1000)];
  write(store, rows);
  await commit(store);
  write(store, [['k1', undefined]]);
  rows.delete('k1');
  const state = await commit(store);
  expect(files('.index')).toHaveLength(1);
  spoil(files('.index')[0]);
  expectRows(open(state), rows, ['k1', ...rows.keys()]);
});

test.for([
  ['with', 2000],
  ['without', 20],
])('a damaged record is an error that names its file, %s a saved index', async ([, count]) => {
  const { open, files } = scratchStores();
  const store = open();
  write(store, rowsOf(count, 1000));
  const state = await commit(store);
  const [path] = files('t.1.seg');
  flipByte(path, 500);
  const error = `${path} is damaged: the record at byte 0 fails its checksum`;
  expect(() => open(state).get('t', 'k0')).toThrow(error);
  expect(() => scanned(open(state))).toThrow(error);
});

test('a segment that is cut short or missing is an error that names it', async () => {
  const { open, files } = scratchStores();
  const store = open();
  write(store, rowsOf(20, 1000));
  const state = await commit(store);
  const [path] = files('.seg');
  truncateSync(path, statSync(path).size - 1);
  expect(() => open(state)).toThrow(`${path} is damaged: it is cut short`);
  rmSync(path);
  expect(() => open(state)).toThrow(path);
});

function collidingKeys(seed) {
  const [bytes, keys, { next }] = [new KeyBytes(), new Map(), seeded(1)];
  for (;;) {
    const key = next().toString(36);
    const { hash } = bytes.set(key, seed);
    if (keys.has(hash)) return [keys.get(hash), key];
    keys.set(hash, key);
  }
}

test('keys with the same hash stay apart', async () => {
  const { open } = scratchStores();
  const { next } = seeded(5);
  const keys = collidingKeys(1);
  const rows = new Map();
  let store = open({ t: { seed: 1, segments: [] } });
  for (let step = 0; step < 60; step++) {
    const changes = keys
      .filter(() => next() < 0.6)
      .map((key) => ['t', key, next() < 0.4 ? undefined : `${key}${step}`.padEnd(100_000, '.'), rows.has(key)]);
    atOnce(store.write(changes));
    atOnce(store.compact());
    for (const [, key, value] of changes) {
      if (value) rows.set(key, value);
      else rows.delete(key);
    }
    if (step % 7 === 6) store = open(await commit(store));
    expectRows(store, rows, keys);
  }
});

test.for([
  ['throws', (writing) => expect(() => atOnce(writing)).toThrow('no more')],
  ['is given up', (writing) => writing.return()],
])('a batch shows nothing until it is whole, and leaves nothing if it %s', async ([, end]) => {
  const { open, files } = scratchStores();
  const [store, rows] = [open(), rowsOf(100, 1000)];
  write(store, rows);
  const longer = rowsOf(4000, 1000, 'new');
  function* changes() {
    yield ['other', 'k', 'v'];
    for (const [key, value] of longer) yield ['t', key, value];
    throw new Error('no more');
  }
  const writing = store.write(changes());
  while (files('.seg').length < 3) writing.next();
  expectRows(store, rows, [...longer.keys()]);
  end(writing);

  write(store, [['k1', 'later']]);
  rows.set('k1', 'later');
  for (const reader of [store, open(await commit(store))]) {
    expectRows(reader, rows, [...longer.keys()]);
    expect(scanned(reader, 'other')).toEqual([]);
  }
});
