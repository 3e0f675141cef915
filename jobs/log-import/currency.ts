import { currencyCodeOf, isSignOf } from '../../schema/currencies.js';
import type { ShopEvent } from '../../schema/event.js';
import { contextText } from '../facets.js';

/** ISO 4217's code for no known currency. */
const UNKNOWN_CURRENCY = 'XXX';

/** The code of the currency that an event names. A sign that many share, such as $, is the shop's if it can be. */
export function currencyOf({ context }: ShopEvent, shopCurrency: string | undefined): string | undefined {
  const given = context && contextText(context, 'currency').trim();
  if (!given) return undefined;
  const code = currencyCodeOf(given) ?? (/^[a-z]{3}$/i.test(given) ? given.toUpperCase() : undefined);
  return code ?? (shopCurrency === undefined || isSignOf(given, shopCurrency) ? undefined : UNKNOWN_CURRENCY);
}
