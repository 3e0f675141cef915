import { DAY_MS, duration } from '../time.js';

/** How long each kind of data is kept. Without a value it is kept for good. */
export const retentionSettings = {
  retainLog: duration.optional(),
  retainWindows: duration.optional(),
  retainRejections: duration.optional(),
  retainIds: duration.refine(({ ms }) => ms >= 7 * DAY_MS, 'must be at least 7d').optional(),
  retainIdleVisitors: duration.optional(),
};
