import type { ShopEvent } from '../../schema/event.js';
import { contextText } from '../facets.js';

/** ISO 4217's code for no known currency. */
export const UNKNOWN_CURRENCY = 'XXX';

const OTHER_SPELLINGS = new Map(Object.entries({ '€': 'EUR', EURO: 'EUR', '£': 'GBP', RMB: 'CNY', 人民币: 'CNY' }));
const signs = new Map<string, string | undefined>();

function signOf(currency: string): string | undefined {
  if (!signs.has(currency)) {
    const format = new Intl.NumberFormat('en', { style: 'currency', currency, currencyDisplay: 'narrowSymbol' });
    signs.set(
      currency,
      format
        .formatToParts(0)
        .find(({ type }) => type === 'currency')
        ?.value.toUpperCase(),
    );
  }
  return signs.get(currency);
}

/** The code of the currency that an event names. A sign that many share, such as $, is the shop's if it can be. */
export function currencyOf({ context }: ShopEvent, shopCurrency: string | undefined): string | undefined {
  const given = context && contextText(context, 'currency').trim().toUpperCase();
  if (!given) return undefined;
  const code = OTHER_SPELLINGS.get(given) ?? given;
  if (/^[A-Z]{3}$/.test(code)) return code;
  return shopCurrency === undefined || code === signOf(shopCurrency) ? undefined : UNKNOWN_CURRENCY;
}
