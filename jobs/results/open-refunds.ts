import type { Sale } from '../messages.js';
import { MONEY_SCALE, roundMoney } from '../rows/money.js';
import { compareIds } from '../../schema/id.js';
import { inOrder } from './credit.js';
import type { Entry, Trade } from './tables.js';

export const articleIn = ({ articleId, productId }: Sale): string => articleId ?? productId;

export function tradeOf(sale: Sale): Trade {
  const revenue = sale.unconverted ? 0 : Math.round(sale.value * MONEY_SCALE ** 2) / MONEY_SCALE;
  const time = sale.reportedAt ?? sale.time;
  return [time, articleIn(sale), sale.isRefund ? 'r' : 'b', revenue + 0, sale.quantity, sale.order ?? 0];
}

const unitsOf = ([, , , , quantity = 1]: Trade) => quantity;

/**
 * What a person's open refunds count for. One with no value costs what the last purchase of its article did. A browser's
 * counts for no more than the person has left of that article, in the order that it names if it names one.
 */
export function settleRefunds(open: Sale[], entries: Entry[]): Sale[] {
  if (open.length === 0) return [];
  const trades = entries.filter((entry): entry is Trade => entry[2] !== 'c').sort(inOrder);
  const byTime = (a: Sale, b: Sale) => a.time - b.time || compareIds(JSON.stringify(a), JSON.stringify(b));
  return open.toSorted(byTime).flatMap((refund) => {
    const sale = settle(refund, trades);
    if (sale) trades.push(tradeOf(sale));
    return sale ?? [];
  });
}

function settle({ open, ...refund }: Sale, trades: Trade[]): Sale | undefined {
  const { isClaim, hasQuantity } = open!;
  const own = trades.filter(
    ([time, articleId, kind, , , order]) =>
      articleId === articleIn(refund) &&
      (isClaim && refund.order ? order === refund.order : kind === 'r' || time <= refund.time),
  );
  const last = own.findLast(([, , kind]) => kind === 'b');
  if (!last || (isClaim && refund.unconverted)) return isClaim ? undefined : refund;

  let { quantity, value } = refund;
  if (refund.isEstimated) {
    if (!hasQuantity) quantity = unitsOf(last);
    value = (-last[3] / MONEY_SCALE) * (quantity < unitsOf(last) ? quantity / unitsOf(last) : 1);
  }
  if (isClaim) {
    const valueLeft = own.reduce((sum, [, , , revenue]) => sum + revenue, 0) / MONEY_SCALE;
    const unitsLeft = own.reduce((sum, trade) => sum + (trade[2] === 'b' ? 1 : -1) * unitsOf(trade), 0);
    value = Math.min(0, Math.max(value, -valueLeft));
    quantity = Math.max(0, Math.min(quantity, unitsLeft));
  }
  value = roundMoney(value);
  return value || quantity ? { ...refund, quantity, value, unconverted: undefined, isEstimated: undefined } : undefined;
}
