import type { Job } from '../job.js';
import { BOUGHT, DISLIKED, productHistory, userHistory, userMarks } from './tables.js';

/** +1 for (user, product), readable from both sides. It also marks what the user bought or disliked. */
export const userHistoryJob: Job = {
  name: 'user-history',
  partitionBy: 'user',

  onEventsByKey(events, rows) {
    for (const { userId, productId, action, level } of events) {
      if (level) rows.setCell(productHistory, productId, userId, rows.edit(userHistory, userId).add(productId));
      if (action === 'buy' || action === 'dislike') {
        const marks = rows.edit(userMarks, userId);
        marks.set(productId, marks.get(productId) | (action === 'buy' ? BOUGHT : DISLIKED));
      }
    }
  },

  onControl({ kind, userId }, rows) {
    if (kind !== 'erasure') return;
    for (const productId of rows.get(userHistory, userId).keys) rows.setCell(productHistory, productId, userId, 0);
    rows.remove(userHistory, userId);
    rows.remove(userMarks, userId);
  },
};
