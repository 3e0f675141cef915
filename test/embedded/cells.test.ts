import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CellBuffer, readCells } from '../../services/embedded/state/cells.js';
import { atOnce } from '../../services/platform/turns.js';
import { SegmentStore } from '../../services/storage/segments/segment-store.js';
import { seeded } from '../support/sample-shop.js';
import { scratchFolder } from '../support/shop.js';

test('rows of cells agree with a Map as they grow, split and shrink', ({ onTestFinished }) => {
  const folder = scratchFolder();
  const store = new SegmentStore(folder);
  onTestFinished(() => (store.close(), rmSync(folder, { recursive: true })));
  const buffer = new CellBuffer(store);
  const { below, pick, next } = seeded(7);
  const rows = new Map(['a', 'ab', 'a😀'].map((key) => [key, new Map()]));

  for (let round = 0; round < 30; round++) {
    for (let n = below(1500); n > 0; n--) {
      const [key, column] = [pick([...rows.keys()]), pick(['', '～', '😀']) + below(400)];
      const count = next() < (round < 12 ? 0.1 : 0.95) ? 0 : 1 + below(9);
      buffer.set('t', key, column, count);
      if (count) rows.get(key).set(column, count);
      else rows.get(key).delete(column);
    }
    buffer.keep();
    buffer.set('t', 'a', 'discarded', 1);
    buffer.discard();
    buffer.keep();
    atOnce(buffer.write());

    for (const [key, cells] of rows) {
      const read = [];
      for (let page = { next: undefined }, first = true; first || page.next; first = false) {
        page = readCells(store, 't', key, { limit: 170, cursor: page.next });
        read.push(...page.items);
      }
      expect(read).toEqual([...cells].sort((a, b) => Buffer.compare(Buffer.from(a[0]), Buffer.from(b[0]))));
    }
  }
});
