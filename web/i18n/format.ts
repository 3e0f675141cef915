import { site } from '../api/site.js';
import { locale } from './translate.js';

export type Instant = string | number;

/** Making a formatter costs far more than using one. */
function remembered<Options, Formatter>(make: (options: Options) => Formatter): (options: Options) => Formatter {
  const made = new Map<string, Formatter>();
  return (options) => {
    const key = locale() + JSON.stringify(options);
    if (!made.has(key)) made.set(key, make(options));
    return made.get(key)!;
  };
}

const numbers = remembered((options: Intl.NumberFormatOptions) => new Intl.NumberFormat(locale(), options));
const dates = remembered((options: Intl.DateTimeFormatOptions) => new Intl.DateTimeFormat(locale(), options));

export const formatNumber = (value: number): string => numbers({ maximumFractionDigits: 2 }).format(value);

export const formatScore = (value: number): string =>
  numbers({ minimumFractionDigits: 3, maximumFractionDigits: 3 }).format(value);

export const formatCompact = (value: number): string =>
  numbers({ notation: 'compact', maximumFractionDigits: 1 }).format(value);

export const formatPercent = (share: number): string =>
  numbers({ style: 'percent', maximumFractionDigits: Math.abs(share) < 1 ? 1 : 0 }).format(share);

/** `part / whole`, or a dash where there is no whole. */
export const formatRate = (part: number, whole: number): string => (whole > 0 ? formatPercent(part / whole) : '–');

function moneyStyle(): Intl.NumberFormatOptions {
  const { currency } = site();
  if (currency) return { style: 'currency', currency, currencyDisplay: 'narrowSymbol' };
  return { minimumFractionDigits: 2, maximumFractionDigits: 2 };
}

export const formatMoney = (value: number): string => numbers(moneyStyle()).format(value);

/** An amount in a currency that may not be the shop's. It shows the code, since many currencies share a symbol. */
export const formatMoneyIn = (value: number, currency: string): string =>
  /^[A-Z]{3}$/i.test(currency)
    ? numbers({ style: 'currency', currency, currencyDisplay: 'code' }).format(value)
    : `${currency} ${formatNumber(value)}`;

/** For headline figures, where cents are noise. */
export const formatRoundMoney = (value: number): string =>
  Math.abs(value) < 1000
    ? formatMoney(value)
    : numbers({ ...moneyStyle(), minimumFractionDigits: 0, maximumFractionDigits: 0 }).format(value);

export const formatSeconds = (ms: number): string =>
  numbers({ style: 'unit', unit: 'second', maximumFractionDigits: ms < 1000 ? 2 : 1 }).format(ms / 1000);

const inShopZone = (options: Intl.DateTimeFormatOptions) => (instant: Instant) =>
  dates({ ...options, hourCycle: 'h23', timeZone: site().timeZone }).format(new Date(instant));

export const formatTime = inShopZone({ timeStyle: 'short' });
export const formatClock = inShopZone({ timeStyle: 'medium' });
export const formatDay = inShopZone({ month: 'short', day: 'numeric' });
export const formatDate = inShopZone({ dateStyle: 'medium' });
export const formatMonth = inShopZone({ year: 'numeric', month: 'short' });
export const formatDateTime = inShopZone({ dateStyle: 'medium', timeStyle: 'short' });
export const formatMoment = inShopZone({ dateStyle: 'medium', timeStyle: 'medium' });

/** The first and last days of `[from, to)`. */
export const formatDays = (from: string, to: string): string =>
  [...new Set([formatDate(from), formatDate(Date.parse(to) - 1)])].join(' – ');
