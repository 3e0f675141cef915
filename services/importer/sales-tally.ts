import type { ImportReport } from '../../schema/api/imports.js';
import { hashText } from '../../schema/id.js';
import { isGuest } from '../../schema/via.js';
import { SLOTS, type FileEvent } from './file-event.js';
import { RepeatCounter } from './fingerprints.js';

/** Whole millionths add up exactly. */
const SCALE = 1e6;
const MOST_CURRENCIES = 200;

/** The orders and revenue of an import's files alone, for a person to hold against their own figures. */
export class SalesTally {
  noSale = 0;
  #orders = 0;
  #lastOrder: string | undefined;
  readonly #seen = new RepeatCounter();
  readonly #revenue = new Map<string | undefined, number>();

  /** `value` is what the row adds to revenue. */
  add({ userId, action, time, optional, isCancelled }: FileEvent, value: number | undefined, currency?: string): void {
    if (isCancelled) return void this.noSale++;
    if (value !== undefined && (this.#revenue.size < MOST_CURRENCIES || this.#revenue.has(currency)))
      this.#revenue.set(currency, (this.#revenue.get(currency) ?? 0) + Math.round(value * SCALE));
    if (action !== 'buy') return;
    const orderId = optional[SLOTS.orderId] as string | undefined;
    // Some exports name the customer only on an order's first line.
    if (orderId !== undefined && orderId === this.#lastOrder && isGuest(userId)) return;
    this.#lastOrder = orderId;
    if (this.#seen.count(hashText(userId, orderId === undefined ? time : hashText(orderId))) === 0) this.#orders++;
  }

  report(): ImportReport['sales'] {
    if (this.#orders + this.noSale + this.#revenue.size === 0) return undefined;
    const revenue = [...this.#revenue].map(([currency, sum]) => ({ currency, value: sum / SCALE + 0 }));
    return { orders: this.#orders, revenue, noSale: this.noSale };
  }
}
