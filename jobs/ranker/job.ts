import type { Job } from '../job.js';
import { openExamples } from './learning/example.js';
import { Trainer } from './learning/trainer.js';
import { StateUpdater } from './state-updater.js';
import { coOccurrences } from './state/co-occurrences.js';
import { heads, numberProduct, numberUser, userNumbers } from './state/numbering.js';
import { userSequences } from './state/user-sequence.js';

/** Keeps the signals of `best` fresh, and learns how to weigh them: a sampled step is predicted before it is counted. */
export const rankerJob: Job = {
  name: 'ranker',
  partitionBy: 'none',

  onEvents(events, rows) {
    const head = rows.edit(heads, 0);
    const trainer = new Trainer(rows, head);
    const updater = new StateUpdater(rows, head);
    for (const event of events) {
      if (!event.level) continue;
      const known = head.products;
      const product = numberProduct(rows, head, event.productId);
      const user = numberUser(rows, head, event.userId);
      const sequence = rows.edit(userSequences, user);
      trainer.consider(event, user, sequence, product);
      updater.update(event, user, sequence, product, product > known);
      head.now = Math.max(head.now, event.time);
      head.events++;
    }
  },

  /** What the user added to the counts of products stays, as anonymous totals. */
  onControl({ kind, userId }, rows) {
    if (kind !== 'erasure') return;
    const user = rows.get(userNumbers, userId).number;
    if (!user) return;
    const sequence = rows.get(userSequences, user);
    for (let place = 0; place < sequence.length; place++) {
      const product = sequence.product(place);
      const at = rows.get(coOccurrences, product).listShoppers().indexOf(user);
      if (at >= 0) rows.edit(coOccurrences, product).removeShopper(at);
    }
    if (rows.get(openExamples, 0).user === user) rows.remove(openExamples, 0);
    rows.remove(userSequences, user);
    rows.remove(userNumbers, userId);
  },
};
