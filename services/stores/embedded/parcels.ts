import { withFacts, type Facts, type Imported } from '../../../jobs/log-import/job.js';
import type { JobEvent, ProductFacts, UserFacts } from '../../../jobs/runner/job.js';
import type { ShopEvent } from '../../../schema/event.js';
import { columnsOf, type EventColumns } from './log-block.js';

export type Batch = Pick<Imported, 'events' | 'notices'>;

/** A batch on its way to another thread. Each product's and user's facts are sent once, and then go by their number. */
export interface Parcel {
  columns: EventColumns;
  /** For each event: time, arrival, stream time, and the numbers of its product's and user's facts (0 for none). */
  numbers: Float64Array;
  newFacts: (ProductFacts | UserFacts)[];
  notices: Batch['notices'];
}

const WIDTH = 5;

export class ParcelPacker {
  readonly #numbers = new Map<ProductFacts | UserFacts, number>();

  pack({ events, notices }: Batch): Parcel {
    const newFacts: Parcel['newFacts'] = [];
    const numberOf = (facts: ProductFacts | UserFacts | undefined) => {
      let number = facts ? this.#numbers.get(facts) : 0;
      if (number === undefined) {
        newFacts.push(facts!);
        this.#numbers.set(facts!, (number = this.#numbers.size + 1));
      }
      return number;
    };
    const numbers = new Float64Array(events.length * WIDTH);
    let at = 0;
    for (const { time, arrivedAt, streamTime, product, user } of events) {
      numbers[at++] = time;
      numbers[at++] = arrivedAt;
      numbers[at++] = streamTime;
      numbers[at++] = numberOf(product);
      numbers[at++] = numberOf(user);
    }
    return { columns: columnsOf(events), numbers, newFacts, notices };
  }
}

export class ParcelOpener {
  readonly #facts: (ProductFacts | UserFacts | undefined)[] = [undefined];

  open({ columns, numbers, newFacts, notices }: Parcel): Batch {
    for (const facts of newFacts) this.#facts.push(facts);
    const fields = Object.entries(columns);
    const event: Record<string, unknown> = {};
    const events: JobEvent[] = [];
    let at = 0;
    const facts: Facts = {
      product: () => this.#facts[numbers[at + 3]!] as ProductFacts | undefined,
      user: () => this.#facts[numbers[at + 4]!],
    };
    for (; at < numbers.length; at += WIDTH) {
      for (const [field, column] of fields) event[field] = column[at / WIDTH];
      event.time = numbers[at];
      events.push(withFacts(event as unknown as ShopEvent, numbers[at + 1]!, numbers[at + 2]!, facts));
    }
    return { events, notices };
  }
}
