import type { BriefEvent } from '../../jobs/runner/job.js';
import { ACTIONS, LEVELS } from '../../schema/actions.js';
import { countingSort, placesUpTo } from './counting-sort.js';
import { ACTION, PRODUCT, TIME, USER, WIDTH, type Parcel, type Parcels } from './parcels.js';

const SLICE_EVENTS = 4096;
const PAGE_BITS = 16;
const PAGE_EVENTS = 2 ** PAGE_BITS;
const ACTION_LEVELS = ACTIONS.map((action) => LEVELS[action]);

/** An event takes two doubles: its time, and two integers that lie in the other. The action shares the product's. */
const [USER_AT, PRODUCT_AT, TIME_AT] = [0, 1, 1];

function newPage() {
  const doubles = new Float64Array(2 * PAGE_EVENTS);
  return { doubles, ints: new Uint32Array(doubles.buffer) };
}

/** Events held back as numbers, to be handed out again grouped by user or by product. */
export class Round {
  #size = 0;
  #pages: ReturnType<typeof newPage>[] = [];
  readonly #orderIds = new Map<number, string>();

  constructor(private readonly names: Pick<Parcels, 'users' | 'products'>) {}

  add({ numbers, columns }: Parcel): void {
    for (let at = 0; at < numbers.length; at += WIDTH, this.#size++) {
      const { ints, doubles } = (this.#pages[this.#size >>> PAGE_BITS] ??= newPage());
      const slot = this.#size % PAGE_EVENTS;
      ints[4 * slot + USER_AT] = numbers[at + USER]!;
      ints[4 * slot + PRODUCT_AT] = numbers[at + PRODUCT]! * ACTIONS.length + numbers[at + ACTION]!;
      doubles[2 * slot + TIME_AT] = numbers[at + TIME]!;
      const orderId = columns.orderId?.[at / WIDTH] as string | undefined;
      if (orderId !== undefined) this.#orderIds.set(this.#size, orderId);
    }
  }

  /** In slices. The events of one user or product are together, in the order they came. */
  *groupedBy(key: 'user' | 'product'): Generator<BriefEvent[]> {
    const [field, divisor, { firsts }] =
      key === 'user' ? [USER_AT, 1, this.names.users] : [PRODUCT_AT, ACTIONS.length, this.names.products];
    const numberAt = (place: number) =>
      this.#pages[place >>> PAGE_BITS]!.ints[4 * (place % PAGE_EVENTS) + field]! / divisor;
    const order = countingSort(placesUpTo(this.#size), firsts.length, (place) => firsts[numberAt(place) | 0]!);
    for (let from = 0; from < order.length; from += SLICE_EVENTS) {
      yield this.#eventsAt(order.subarray(from, from + SLICE_EVENTS));
    }
  }

  clear(): void {
    this.#size = 0;
    this.#pages = [];
    this.#orderIds.clear();
  }

  #eventsAt(places: Uint32Array): BriefEvent[] {
    const { users, products } = this.names;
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
        orderId: this.#orderIds.get(place),
        product: products.facts[product],
        user: users.facts[user],
      });
    }
    return events;
  }
}
