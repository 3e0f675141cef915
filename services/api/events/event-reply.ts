import type { EventReply } from '../../../schema/api/events.js';
import { toShopEvent, type LoggedEvent } from '../../../schema/event.js';
import { isoTime } from '../../../schema/time.js';

export function eventReply(event: LoggedEvent): EventReply {
  const { fingerprint: _fingerprint, via: _via, maxValue: _maxValue, ...fields } = toShopEvent(event);
  const currency = event.context?.currency;
  return {
    ...fields,
    time: isoTime(event.time),
    arrivedAt: isoTime(event.arrivedAt),
    ...(typeof currency === 'string' && { currency }),
  };
}
