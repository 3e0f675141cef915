import type { Rows } from '../rows/rows.js';
import type { Job } from '../job.js';
import { lastActionExpiry, lastActions, userInterest } from './tables.js';

/** An action of a higher level, soon after the last one on that product, adds the difference in level to the interest. */
export const userInterestJob: Job = {
  name: 'user-interest',
  partitionBy: 'user',

  onEvents(events, rows, { interestGap, interestTtl }) {
    for (const { userId, productId, action, level, time, streamTime } of events) {
      if (!level) continue;
      const state = rows.edit(lastActions, userId);
      const last = state.get(productId);
      if (last && streamTime - last[2] < interestTtl.ms) {
        const [lastLevel, lastTime] = last;
        if (time < lastTime) continue;
        if (level > lastLevel && time - lastTime < interestGap.ms) {
          rows.edit(userInterest, userId).add(productId, level - lastLevel);
        }
      }
      if (state.size === 0) lastActionExpiry.push(rows, userId, streamTime);
      // A purchase leaves an entry that has already expired, so that only the sweep ever empties a row.
      state.set(productId, [level, time, action === 'buy' ? -interestTtl.ms : streamTime]);
    }
    const newest = events.at(-1);
    if (newest) freeExpired(rows, newest.streamTime, interestTtl.ms);
  },

  onControl(control, rows) {
    if (control.kind !== 'erasure') return;
    const { userId, idle } = control;
    if (!idle && rows.get(lastActions, userId).size) lastActionExpiry.erase(rows, userId);
    rows.remove(lastActions, userId);
    rows.remove(userInterest, userId);
  },
};

function freeExpired(rows: Rows, streamTime: number, ttlMs: number): void {
  for (const userId of lastActionExpiry.takeUntil(rows, streamTime - ttlMs)) {
    const state = rows.edit(lastActions, userId);
    for (const [productId, [, , writtenAt]] of state) if (streamTime - writtenAt >= ttlMs) state.delete(productId);
    if (state.size) lastActionExpiry.push(rows, userId, streamTime);
    else rows.remove(lastActions, userId);
  }
}
