import type { EventReply } from '../../../schema/api/events.js';
import type { LoggedEvent } from '../../../schema/event.js';
import { isoTime } from '../../../schema/time.js';

export function eventReply(event: LoggedEvent): EventReply {
  const { id, userId, productId, action, channel, source, orderId, quantity, value, recommendationId, context } = event;
  const details = { channel, source, orderId, quantity, value, recommendationId, context };
  return { id, userId, productId, action, time: isoTime(event.time), ...details, arrivedAt: isoTime(event.arrivedAt) };
}
