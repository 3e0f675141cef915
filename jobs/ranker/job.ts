import { VIA_DISCOUNTED } from '../../schema/via.js';
import type { Job } from '../job.js';
import { ArticleNumbers } from './article-numbers.js';
import { openExamples } from './learning/example.js';
import { Trainer } from './learning/trainer.js';
import { StateUpdater } from './state-updater.js';
import { coOccurrences } from './state/co-occurrences.js';
import { discountedUsers, heads, numberUser, userNumbers } from './state/numbering.js';
import { redirectIn } from './state/redirects.js';
import { TrendCounter } from './state/trends.js';
import { eventWeightOf, userSequences } from './state/user-sequence.js';
import { countSale } from './state/variant-sales.js';

/**
 * Keeps the signals of `best` fresh, and learns how to weigh them: a sampled step is predicted before it is counted.
 * It counts by article, so a "product" in its rows is one. A discounted event changes only its user's sequence.
 */
export const rankerJob: Job = {
  name: 'ranker',
  partitionBy: 'none',

  onEvents(events, rows) {
    const head = rows.edit(heads, 0);
    const trainer = new Trainer(rows, head);
    const trends = new TrendCounter(rows);
    const numbers = new ArticleNumbers(rows, head, trends);
    const updater = new StateUpdater(rows, head, trends);
    for (const event of events) {
      if (event.action === 'refund') countSale(rows, event, 0);
      if (!event.level) continue;
      const isDiscounted = event.via === VIA_DISCOUNTED;
      const numbered = numbers.of(event, isDiscounted);
      const user = numberUser(rows, head, event.userId);
      const sequence = rows.edit(userSequences, user);
      if (isDiscounted) {
        rows.edit(discountedUsers, event.userId).events++;
        updater.update(event, user, sequence, numbered, 0);
        continue;
      }
      const eventWeight = eventWeightOf(sequence, event.time);
      trainer.consider(event, user, sequence, numbered.product);
      updater.update(event, user, sequence, numbered, eventWeight);
      countSale(rows, event, eventWeight);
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
    const redirect = redirectIn(rows, rows.get(heads, 0));
    for (let place = 0; place < sequence.length; place++) {
      const chosen = sequence.product(place);
      for (const product of [chosen, redirect?.(chosen) ?? chosen]) {
        const at = rows.get(coOccurrences, product).listShoppers().indexOf(user);
        if (at >= 0) rows.edit(coOccurrences, product).removeShopper(at);
      }
    }
    if (rows.get(openExamples, 0).user === user) rows.remove(openExamples, 0);
    rows.remove(userSequences, user);
    rows.remove(userNumbers, userId);
    rows.remove(discountedUsers, userId);
  },
};
