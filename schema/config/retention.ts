import { duration } from '../time.js';

/** How long each kind of data is kept. Without a value it is kept for good. */
export const retentionSettings = {
  retainLog: duration.optional(),
  retainWindows: duration.optional(),
  retainRejections: duration.optional(),
  retainIds: duration.optional(),
  retainIdleVisitors: duration.optional(),
};
