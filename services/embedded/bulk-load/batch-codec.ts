import { enrich, type Enricher } from '../../../jobs/log-import/job.js';
import type { JobEvent, ProductEnrichment, UserEnrichment } from '../../../jobs/job.js';
import { ACTIONS } from '../../../schema/actions.js';
import { OPTIONAL_FIELDS, type ShopEvent } from '../../../schema/event.js';
import type { Batch } from '../state/job-runner.js';
import { TagPool } from '../catalogue/enricher.js';
import { Dictionary, type Additions } from './dictionary.js';
import { columnsOf, type EventColumns } from '../event-log/block.js';

/** An event's places in `EncodedBatch.numbers`. */
export const [USER, PRODUCT, ACTION, TIME, ARRIVAL, STREAM_TIME, WIDTH] = [0, 1, 2, 3, 4, 5, 6];

/** A batch in a form that is cheap to hold and to send. Each user and product is named once, and then goes by number. */
export interface EncodedBatch {
  numbers: Float64Array;
  /** The fields that an event may lack. */
  columns: EventColumns;
  users: Additions<UserEnrichment>;
  products: Additions<ProductEnrichment>;
  controls: Batch['controls'];
}

/** One of these encodes batches, and one on another thread decodes them, in the same order. */
export class BatchCodec {
  readonly users = new Dictionary<UserEnrichment>();
  readonly products = new Dictionary<ProductEnrichment>();
  readonly #tags = new TagPool();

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
      at += WIDTH;
    }
    const columns = columnsOf(events, OPTIONAL_FIELDS);
    return { numbers, columns, users: users.takeAdditions(), products: products.takeAdditions(), controls };
  }

  decode(batch: EncodedBatch): Batch {
    const { users, products } = this;
    const { numbers, columns, controls } = batch;
    users.follow(batch.users);
    for (const enrichment of batch.products.enrichments) if (enrichment) this.#tags.share(enrichment);
    products.follow(batch.products);
    const fields = Object.entries(columns);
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
      for (const [field, column] of fields) event[field] = column[at / WIDTH];
      events.push(enrich(event as unknown as ShopEvent, numbers[at + ARRIVAL]!, numbers[at + STREAM_TIME]!, enricher));
    }
    return { events, controls };
  }
}
