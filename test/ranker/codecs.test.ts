import { expect, it } from 'vitest';
import { coOccurrences, MOST_SHOPPERS } from '../../jobs/ranker/state/co-occurrences.js';
import { userSequences } from '../../jobs/ranker/state/user-sequence.js';
import { Random } from '../../services/demo/random.js';
import { releasedBytes } from './released.js';

const bytesOf = (table, row) => Buffer.from(table.encode(row));

it.each([coOccurrences, userSequences])('stores $name as 0.1.0 does', (table) => {
  expect(bytesOf(table, table.decode(releasedBytes(table)))).toEqual(releasedBytes(table));
});

it.each([3, 400])(
  'keeps shoppers as a plain queue would beside %i partners, stored and read back or not',
  (partners) => {
    const random = new Random('ring');
    const held = coOccurrences.empty();
    let reread = coOccurrences.empty();
    const queue = [];
    for (let user = 1; user <= 900; user++) {
      const [partner, column] = [random.between(1, partners), random.between(0, 3)];
      const removed = user % 170 ? -1 : random.between(0, queue.length - 2);
      if (queue.push(user) > MOST_SHOPPERS) queue.shift();
      if (removed >= 0) queue.splice(removed, 1);
      for (const row of [held, reread]) {
        row.addShopper(user);
        row.add(row.open(partner) + column, 1);
        if (removed >= 0) row.removeShopper(removed);
      }
      if (!random.chance(0.1)) continue;
      reread = coOccurrences.decode(bytesOf(coOccurrences, reread));
      expect([held.listShoppers(), reread.listShoppers()]).toEqual([queue, queue]);
      expect(bytesOf(coOccurrences, reread).equals(bytesOf(coOccurrences, held))).toBe(true);
    }
  },
);
