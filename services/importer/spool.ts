import type { Product, User } from '../../schema/catalogue.js';
import type { Rejection } from '../../schema/event.js';
import { ExternalSort } from './external-sort.js';
import { packEvents, unpackEvents, type EventColumns, type FileEvent } from './event-columns.js';
import { Fingerprinter } from './fingerprints.js';

export type Batch =
  | { products: Product[] }
  | { spared: string[] }
  | { users: User[] }
  | { events: EventColumns }
  | { rejections: Rejection[] };

const length = (text: string | undefined) => text?.length ?? 0;
const inFileOrder = <Item>() =>
  new ExternalSort<Item>({ keyOf: () => 0, weigh: (item) => 400 + JSON.stringify(item).length });

/** One long text is stored far faster than thousands of short ones. */
function joinTexts({ texts, ...columns }: EventColumns) {
  const lengths = new Uint32Array(texts.length);
  for (let at = 0; at < texts.length; at++) lengths[at] = texts[at]!.length;
  return { ...columns, joined: texts.join(''), lengths };
}

function splitTexts({ joined, lengths, ...columns }: ReturnType<typeof joinTexts>): EventColumns {
  const texts: string[] = [];
  for (let at = 0, start = 0; at < lengths.length; at++) texts.push(joined.slice(start, (start += lengths[at]!)));
  return { ...columns, texts };
}

/** Holds all that was read, on disk, until the last row has shown that the files are understood. */
export class Spool {
  readonly products = inFileOrder<Product>();
  /** The ids of rejected products. The file does not lack them, so `--replace` leaves them as they are. */
  readonly spared = inFileOrder<string>();
  readonly users = inFileOrder<User>();
  readonly rejections = inFileOrder<Rejection>();
  readonly events = new ExternalSort<FileEvent, ReturnType<typeof joinTexts>>({
    keyOf: (event) => event.time,
    weigh: (event) =>
      200 + event.userId.length + event.productId.length + 2 * length(event.context) + length(event.recommendationId),
    packing: {
      pack: (events) => joinTexts(packEvents(events, false)),
      unpack: (stored) => unpackEvents(splitTexts(stored)),
    },
  });

  /** Products come before events, whose profiles need them. */
  *batches(source: string | undefined): Generator<Batch> {
    for (const products of this.products.sorted()) yield { products };
    for (const spared of this.spared.sorted()) yield { spared };
    for (const users of this.users.sorted()) yield { users };
    const fingerprinter = new Fingerprinter(source);
    for (const events of this.events.sorted()) {
      for (const event of events) fingerprinter.mark(event);
      yield { events: packEvents(events, true) };
    }
    for (const rejections of this.rejections.sorted()) yield { rejections };
  }

  close(): void {
    for (const part of [this.products, this.spared, this.users, this.rejections, this.events]) part.close();
  }
}
