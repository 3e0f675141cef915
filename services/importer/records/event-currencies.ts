import { quote } from '../../../schema/errors.js';
import type { Layout } from '../columns/layout.js';
import type { Table } from '../columns/table.js';
import { NeedsFullScan, OptionError } from '../faults.js';
import { currencyCodeOf, isCurrencyCode, isSignOf } from '../../../schema/currencies.js';
import { currencyMarkOf } from '../values/amounts.js';
import { isMissing } from '../values/ids.js';
import { pairsOf } from '../values/pairs.js';

/** Reads a row's currency from its column, or else from the sign or code beside its amount. */
export class EventCurrencies {
  readonly #given: Map<string, string>;
  /** What each sign or code beside the file's amounts stands for. Undefined is the shop's currency. */
  #ofMark: Map<string, string | undefined> | undefined;
  #last: { order: unknown; currency: string } | undefined;

  constructor(
    private readonly table: Table,
    private readonly layout: Layout<'events'>,
    private readonly shopCurrency: string | undefined,
  ) {
    this.#given = new Map(pairsOf(table.options.currencies, 'currencies', "sign=code, as in '$=USD'"));
    const wrong = [...this.#given.values()].find((code) => !/^[A-Z]{3}$/.test(code));
    if (wrong) throw new OptionError(`--currencies: ${quote(wrong)} is not a code such as USD`, 'currencies');
  }

  /** Undefined for the shop's own. */
  read(cells: unknown[]): string | undefined {
    const { at } = this.layout;
    if (this.layout.has('currency')) {
      const order = cells[at.orderId];
      if (!isMissing(cells[at.currency])) {
        const text = String(cells[at.currency]);
        const currency = this.#codeOf(text) ?? (/^[\p{L}\d]{3,}/u.test(text) ? text : this.#ofSharedSign(text));
        return (this.#last = { order, currency }).currency;
      }
      // Some exports give it only on an order's first line.
      if (!isMissing(order) && order === this.#last?.order) return this.#last!.currency;
    }
    const amountAt = this.layout.has('value') && !isMissing(cells[at.value]) ? at.value : at.price;
    const mark = this.layout.has('value') || this.layout.has('price') ? this.#markOf(cells, amountAt) : undefined;
    if (mark === undefined) return undefined;
    if (isCurrencyCode(mark)) return mark;
    if (!this.#ofMark) throw new NeedsFullScan(() => this.#findMarks());
    return this.#ofMark.get(mark);
  }

  #markOf(cells: unknown[], amountAt: number): string | undefined {
    const { price } = this.layout.at;
    return currencyMarkOf(cells[amountAt]) ?? (amountAt === price ? undefined : currencyMarkOf(cells[price]));
  }

  #codeOf(mark: string): string | undefined {
    return this.#given.get(mark) ?? currencyCodeOf(mark);
  }

  /** `$` is the shop's own dollar, if it has one. */
  #ofSharedSign(mark: string): string {
    const { shopCurrency } = this;
    if (shopCurrency && isSignOf(mark, shopCurrency)) return shopCurrency;
    const advice = `name it, as in --currencies '${mark}=${mark === '¥' ? 'JPY' : 'USD'}'`;
    throw new OptionError(`${quote(mark)} does not tell which currency an amount is in: ${advice}`, 'currencies');
  }

  async #findMarks(): Promise<void> {
    const { table, layout, shopCurrency } = this;
    const marks = new Set<string>();
    await table.forEachText([layout.at.value, layout.at.price], (text) => {
      const mark = currencyMarkOf(text);
      if (mark !== undefined) marks.add(mark);
    });
    const isMixed = new Set([...marks].map((mark) => this.#codeOf(mark) ?? mark)).size > 1;
    const codeOf = (mark: string) => {
      const code = this.#codeOf(mark);
      if (isMixed) return code ?? this.#ofSharedSign(mark);
      if (code && (shopCurrency || this.#given.has(mark))) return code;
      table.notes.add(
        `Amounts marked ${quote(mark)} are taken to be in the shop's currency; --currencies names another.`,
      );
      return undefined;
    };
    this.#ofMark = new Map([...marks].map((mark) => [mark, codeOf(mark)]));
  }
}
