import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CellJournal } from '../../services/embedded/cell-journal.js';
import { readCells, writeCells } from '../../services/embedded/state/cells.js';
import { openBytes, openFile } from '../../services/embedded/folder/format.js';
import { seeded } from '../support/sample-shop.js';
import { scratchFolder } from '../support/shop.js';

test('rows of cells agree with a Map as they grow, split and shrink', async ({ onTestFinished }) => {
  const folder = scratchFolder();
  const file = openFile(folder, 'tables');
  onTestFinished(() => file.close().then(() => rmSync(folder, { recursive: true })));
  const database = openBytes(file, 'cells');
  const { below, pick, next } = seeded(7);
  const rows = new Map(['a', 'ab', 'a😀'].map((key) => [key, new Map()]));

  for (let round = 0; round < 30; round++) {
    const journal = new CellJournal('t');
    for (let n = below(1500); n > 0; n--) {
      const [key, column] = [pick([...rows.keys()]), pick(['', '～', '😀']) + below(400)];
      const count = next() < (round < 12 ? 0.1 : 0.95) ? 0 : 1 + below(9);
      journal.set(key, column, count);
      if (count) rows.get(key).set(column, count);
      else rows.get(key).delete(column);
    }
    file.transactionSync(() => Array.from(writeCells(database, journal.pack())));

    for (const [key, cells] of rows) {
      const read = [];
      for (let page = { next: undefined }, first = true; first || page.next; first = false) {
        page = readCells(database, 't', key, { limit: 170, cursor: page.next });
        read.push(...page.items);
      }
      expect(read).toEqual([...cells].sort((a, b) => Buffer.compare(Buffer.from(a[0]), Buffer.from(b[0]))));
    }
  }
});
