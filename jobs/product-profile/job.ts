import type { Job } from '../job.js';
import { productProfile } from './tables.js';

/** +1 for the user's sex and +1 for their age band. */
export const productProfileJob: Job = {
  name: 'product-profile',
  partitionBy: 'product',

  onEventsByKey(events, rows) {
    for (const { productId, level, user } of events) {
      if (!level || !user?.tags.length) continue;
      const profile = rows.edit(productProfile, productId);
      for (const tag of user.tags) profile.add(tag);
    }
  },
};
