import { existsSync, readdirSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { configSchema } from '../../schema/config/index.js';
import { CellJournal } from '../../services/embedded/cell-journal.js';
import { readCells } from '../../services/embedded/cells.js';
import { ChangeSet } from '../../services/embedded/change-set.js';
import { finishPending, writeInSteps } from '../../services/embedded/checkpoint.js';
import { openFile, prepareFolder } from '../../services/embedded/folder.js';
import { openTableDatabases } from '../../services/embedded/table-databases.js';
import { openForCommand, openForReading } from '../../services/bootstrap/open.js';
import { scratchFolder } from '../support/shop.js';

const ROWS = 45_000;
let file;

function open(folder) {
  const tables = openFile(folder, 'tables');
  return { folder, tables, databases: openTableDatabases(tables) };
}

function changes() {
  const set = new ChangeSet();
  for (let i = 0; i < ROWS; i++) set.put('rows-b', Buffer.from(`row ${i}`), `value ${i}`);
  const journal = new CellJournal('history');
  journal.set('zoë', 'café', 3);
  set.include({ chunks: [], cells: [{ database: 'rows-b', journal: journal.pack() }] });
  return set.pack();
}

function expectWhole() {
  file.tables.resetReadTxn();
  const rows = file.databases['rows-b'];
  expect(rows.getCount()).toBe(ROWS + 1);
  expect(String(rows.getBinary(Buffer.from(`row ${ROWS - 1}`)))).toBe(`value ${ROWS - 1}`);
  expect(readCells(rows, 'history', 'zoë', { limit: 10 }).items).toEqual([['café', 3]]);
  expect(readdirSync(file.folder).filter((name) => name.startsWith('checkpoint'))).toEqual([]);
}

/** Leaves the files as a kill after the first transaction would. */
function cutShort() {
  let commits = 0;
  function transactionSync(write) {
    if (commits++) throw new Error('cut short');
    return file.tables.transactionSync(write);
  }
  expect(() => writeInSteps({ ...file, tables: { transactionSync } }, changes())).toThrow('cut short');
  expect(file.databases['rows-b'].getCount()).toBeGreaterThan(0);
  expect(file.databases['rows-b'].getCount()).toBeLessThan(ROWS);
}

beforeEach(() => {
  const folder = scratchFolder();
  prepareFolder(folder);
  file = open(folder);
});
afterEach(() => file.tables.close().then(() => rmSync(file.folder, { recursive: true })));

test('a checkpoint in steps stores everything, and leaves no file behind', () => {
  writeInSteps(file, changes());
  expectWhole();
});

test.for([
  ['owns', openForCommand],
  ['only reads', openForReading],
])('one that was cut short is finished by the next command that %s the store', async ([, openStores]) => {
  cutShort();
  await file.tables.close();
  await (await openStores(configSchema.parse({ data: file.folder }))).close();
  file = open(file.folder);
  expectWhole();
});

test('one that was cut short before it was saved is dropped', () => {
  writeFileSync(join(file.folder, 'checkpoint.draft'), 'half');
  finishPending(file);
  expect(existsSync(join(file.folder, 'checkpoint.draft'))).toBe(false);
  expect(file.databases['rows-b'].getCount()).toBe(0);
});

test('a damaged one is refused by name', () => {
  cutShort();
  const path = join(file.folder, 'checkpoint.pending');
  truncateSync(path, statSync(path).size - 1);
  expect(() => finishPending(file)).toThrow('checkpoint.pending ends early');
});
