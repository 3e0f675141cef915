import { ACTIONS } from '../../schema/actions.js';
import { newEvent, OPTIONAL_FIELDS, type OptionalField, type ShopEvent } from '../../schema/event.js';
import type { BatchBuilder } from './external-sort.js';
import { IS_NUMBER, type FileEvent } from './file-event.js';

/** A batch of events by column, with a dictionary of its texts, which is cheap to send to another thread. */
export interface EventColumns {
  /** The distinct texts. A column of texts holds indices into this. */
  texts: string[];
  userIds: Uint32Array;
  productIds: Uint32Array;
  /** Indices into ACTIONS. */
  actions: Uint8Array;
  times: Float64Array;
  /** By slot. NaN is no value, and a column ends at its last value. */
  optional: Float64Array[];
}

const newColumns = () => ({
  indices: new Map<string, number>(),
  userIds: [] as number[],
  productIds: [] as number[],
  actions: [] as number[],
  times: [] as number[],
  optional: OPTIONAL_FIELDS.map((): number[] => []),
});

export class EventColumnsBuilder implements BatchBuilder<FileEvent, EventColumns> {
  #columns = newColumns();

  get rows(): number {
    return this.#columns.times.length;
  }

  add(event: FileEvent): void {
    const { userIds, productIds, actions, times, optional } = this.#columns;
    for (let slot = 0; slot < event.optional.length; slot++) {
      const value = event.optional[slot];
      if (value === undefined) continue;
      const column = optional[slot]!;
      while (column.length < times.length) column.push(NaN);
      column.push(typeof value === 'string' ? this.#indexOf(value) : value);
    }
    userIds.push(this.#indexOf(event.userId));
    productIds.push(this.#indexOf(event.productId));
    actions.push(ACTIONS.indexOf(event.action));
    times.push(event.time);
  }

  build(): EventColumns {
    const { indices, userIds, productIds, actions, times, optional } = this.#columns;
    this.#columns = newColumns();
    return {
      texts: [...indices.keys()],
      userIds: new Uint32Array(userIds),
      productIds: new Uint32Array(productIds),
      actions: new Uint8Array(actions),
      times: new Float64Array(times),
      optional: optional.map((column) => new Float64Array(column)),
    };
  }

  #indexOf(text: string): number {
    const { indices } = this.#columns;
    let index = indices.get(text);
    if (index === undefined) indices.set(text, (index = indices.size));
    return index;
  }
}

/** Equal texts are one string. In columns that came from another thread, none is a slice of a longer one. */
export function decodeEvents({ texts, userIds, productIds, actions, times, optional }: EventColumns): ShopEvent[] {
  const events: ShopEvent[] = [];
  for (let row = 0; row < times.length; row++) {
    events.push(newEvent(texts[userIds[row]!]!, texts[productIds[row]!]!, ACTIONS[actions[row]!]!, times[row]!));
  }
  for (const [slot, field] of OPTIONAL_FIELDS.entries()) {
    const column = optional[slot]!;
    for (let row = 0; row < column.length; row++) {
      const code = column[row]!;
      if (Number.isNaN(code)) continue;
      const event: Partial<Record<OptionalField, unknown>> = events[row]!;
      event[field] = IS_NUMBER[slot] ? code : field === 'context' ? JSON.parse(texts[code]!) : texts[code];
    }
  }
  return events;
}
