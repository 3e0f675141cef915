import type { Job } from '../job.js';
import { userProfile } from './tables.js';

/** +1 for each value of each profile attribute of the product. */
export const userProfileJob: Job = {
  name: 'user-profile',
  partitionBy: 'user',

  onEventsByKey(events, rows) {
    for (const { userId, level, product } of events) {
      if (!level || !product?.profileTags.length) continue;
      const profile = rows.edit(userProfile, userId);
      for (const tag of product.profileTags) profile.add(tag);
    }
  },

  onControl({ kind, userId }, rows) {
    if (kind === 'erasure') rows.remove(userProfile, userId);
  },
};
