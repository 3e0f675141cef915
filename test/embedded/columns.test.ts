import { expect, test } from 'vitest';
import { FIELDS, toShopEvent } from '../../schema/event.js';
import { columnsOf, eventsOf } from '../../services/embedded/event-log/block.js';

const view = { userId: 'ada', productId: 'mug', action: 'view', time: 7, via: 'file:a:' };

test.for([[[]], [[view]], [[view, view, view]], [[view, { ...view, via: undefined, value: 0 }]]])(
  'events come back from their columns, whichever fields they share: %#',
  ([given]) => {
    const events = given.map(toShopEvent);
    expect(eventsOf(JSON.parse(JSON.stringify(columnsOf(events, FIELDS))))).toEqual(events);
  },
);
