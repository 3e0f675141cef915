import { enrich, type Enricher } from '../../../jobs/log-import/job.js';
import type { JobEvent, ProductEnrichment, UserEnrichment } from '../../../jobs/job.js';
import type { Batch } from '../../../jobs/runner/run-jobs.js';
import { ACTIONS } from '../../../schema/actions.js';
import { OPTIONAL_FIELDS, type ShopEvent } from '../../../schema/event.js';
import { TagPool } from '../catalogue/enricher.js';
import { Dictionary, type Additions } from './dictionary.js';
import { columnsOf, valueAt, type EventColumns } from '../event-log/block.js';

/** An event's places in `EncodedBatch.numbers`. */
export const [USER, PRODUCT, ACTION, TIME, ARRIVAL, STREAM_TIME, FINGERPRINT, WIDTH] = [0, 1, 2, 3, 4, 5, 6, 7];
/** A product's entry has its attributes. */
const [USER_BYTES, PRODUCT_BYTES] = [80, 320];
const RARE_FIELDS = OPTIONAL_FIELDS.filter((field) => field !== 'fingerprint');

/** A batch in a form that is cheap to hold and to send. Each user and product is named once, and then goes by number. It has no messages. */
export interface EncodedBatch {
  numbers: Float64Array;
  /** The other fields, as the JSON of their columns. */
  columns: string;
  users: Additions<UserEnrichment>;
  products: Additions<ProductEnrichment>;
  controls: Batch['controls'];
}

/** One of these encodes batches, and one on another thread decodes them, in the same order. */
export class BatchCodec {
  users = new Dictionary<UserEnrichment>();
  products = new Dictionary<ProductEnrichment>();
  readonly #tags = new TagPool();

  /** About how much memory the dictionaries take, on each thread. */
  get bytes(): [users: number, products: number] {
    return [this.users.ids.length * USER_BYTES, this.products.ids.length * PRODUCT_BYTES];
  }

  encode({ events, controls }: Batch): EncodedBatch {
    const { users, products } = this;
    const numbers = new Float64Array(events.length * WIDTH);
    let at = 0;
    for (const event of events) {
      numbers[at + USER] = users.numberOf(event.userId, event.user);
      numbers[at + PRODUCT] = products.numberOf(event.productId, event.product);
      numbers[at + ACTION] = ACTIONS.indexOf(event.action);
      numbers[at + TIME] = event.time;
      numbers[at + ARRIVAL] = event.arrivedAt;
      numbers[at + STREAM_TIME] = event.streamTime;
      numbers[at + FINGERPRINT] = event.fingerprint ?? NaN;
      at += WIDTH;
    }
    const columns = JSON.stringify(columnsOf(events, RARE_FIELDS));
    return { numbers, columns, users: users.takeAdditions(), products: products.takeAdditions(), controls };
  }

  /** On the other thread, before each batch is decoded. */
  follow({ users, products }: EncodedBatch): void {
    for (const enrichment of products.enrichments) if (enrichment) this.#tags.share(enrichment);
    this.users = this.users.follow(users);
    this.products = this.products.follow(products);
  }

  /** Returns a function that decodes the batch, at any later time. */
  decoder({ numbers, columns, controls }: EncodedBatch): () => Batch {
    const { users, products } = this;
    return () => {
      const fields = Object.entries(JSON.parse(columns) as EventColumns);
      const event: Record<string, unknown> = {};
      const events: JobEvent[] = [];
      let at = 0;
      const enricher: Enricher = {
        product: () => products.enrichments[numbers[at + PRODUCT]!],
        user: () => users.enrichments[numbers[at + USER]!],
      };
      for (; at < numbers.length; at += WIDTH) {
        event.userId = users.ids[numbers[at + USER]!];
        event.productId = products.ids[numbers[at + PRODUCT]!];
        event.action = ACTIONS[numbers[at + ACTION]!];
        event.time = numbers[at + TIME];
        event.fingerprint = Number.isNaN(numbers[at + FINGERPRINT]) ? undefined : numbers[at + FINGERPRINT];
        for (const [field, column] of fields) event[field] = valueAt(column, at / WIDTH);
        events.push(
          enrich(event as unknown as ShopEvent, numbers[at + ARRIVAL]!, numbers[at + STREAM_TIME]!, enricher),
        );
      }
      return { events, messages: [], controls };
    };
  }
}
