import type { BriefEvent } from '../../../jobs/job.js';
import { ACTIONS, LEVELS } from '../../../schema/actions.js';
import { ACTION, PRODUCT, TIME, USER, WIDTH, type BatchCodec, type EncodedBatch } from './batch-codec.js';

export const SLICE_EVENTS = 2048;
const PAGE_BITS = 16;
const PAGE_EVENTS = 2 ** PAGE_BITS;
const ACTION_LEVELS = ACTIONS.map((action) => LEVELS[action]);
/** An event's own place, its place in the sort, and the cell that it sets. */
const EVENT_BYTES = 40;

/** An event takes two doubles: its time, and two integers that lie in the other. The action shares the product's. */
const [USER_AT, PRODUCT_AT, TIME_AT] = [0, 1, 1];

function newPage() {
  const doubles = new Float64Array(2 * PAGE_EVENTS);
  return { doubles, ints: new Uint32Array(doubles.buffer) };
}

/** Events held back as numbers, to be handed out again grouped by user or by product. */
export class MiniBatch {
  size = 0;
  readonly #pages: ReturnType<typeof newPage>[] = [];
  readonly #names: Pick<BatchCodec, 'users' | 'products'>;

  constructor({ users, products }: BatchCodec) {
    this.#names = { users, products };
  }

  get bytes(): number {
    return this.size * EVENT_BYTES;
  }

  add({ numbers }: EncodedBatch): void {
    for (let at = 0; at < numbers.length; at += WIDTH, this.size++) {
      const { ints, doubles } = (this.#pages[this.size >>> PAGE_BITS] ??= newPage());
      const slot = this.size % PAGE_EVENTS;
      ints[4 * slot + USER_AT] = numbers[at + USER]!;
      ints[4 * slot + PRODUCT_AT] = numbers[at + PRODUCT]! * ACTIONS.length + numbers[at + ACTION]!;
      doubles[2 * slot + TIME_AT] = numbers[at + TIME]!;
    }
  }

  /** In slices. The events of one user or product are together, in the order they came: a counting sort. */
  *groupedBy(key: 'user' | 'product'): Generator<() => BriefEvent[]> {
    const [field, divisor, { firsts }] =
      key === 'user' ? [USER_AT, 1, this.#names.users] : [PRODUCT_AT, ACTIONS.length, this.#names.products];
    const numberAt = (place: number) =>
      firsts[(this.#pages[place >>> PAGE_BITS]!.ints[4 * (place % PAGE_EVENTS) + field]! / divisor) | 0]!;
    const starts = new Uint32Array(firsts.length + 1);
    for (let place = 0; place < this.size; place++) starts[numberAt(place) + 1]!++;
    for (let number = 1; number < starts.length; number++) starts[number]! += starts[number - 1]!;
    const order = new Uint32Array(this.size);
    for (let place = 0; place < this.size; place++) order[starts[numberAt(place)]!++] = place;
    for (let from = 0; from < order.length; from += SLICE_EVENTS) {
      yield () => this.#eventsAt(order.subarray(from, from + SLICE_EVENTS));
    }
  }

  #eventsAt(places: Uint32Array): BriefEvent[] {
    const { users, products } = this.#names;
    const events: BriefEvent[] = [];
    for (const place of places) {
      const { ints, doubles } = this.#pages[place >>> PAGE_BITS]!;
      const slot = place % PAGE_EVENTS;
      const user = ints[4 * slot + USER_AT]!;
      const action = ints[4 * slot + PRODUCT_AT]! % ACTIONS.length;
      const product = (ints[4 * slot + PRODUCT_AT]! - action) / ACTIONS.length;
      events.push({
        userId: users.ids[user]!,
        productId: products.ids[product]!,
        action: ACTIONS[action]!,
        level: ACTION_LEVELS[action]!,
        time: doubles[2 * slot + TIME_AT]!,
        product: products.enrichments[product],
        user: users.enrichments[user],
      });
    }
    return events;
  }
}
