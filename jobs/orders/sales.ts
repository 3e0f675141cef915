import { fillFacets } from '../facets.js';
import type { Line, Sale } from '../messages.js';
import { roundMoney } from '../rows/money.js';

/** What all the sales of an order share. */
export type Buyer = Pick<Sale, 'userId' | 'order' | 'reportedAt' | 'facets'>;

/** `line` gives the goods, the time and the currency. */
export function saleOf(line: Line, buyer: Buyer, quantity: number, value: number): Sale {
  return {
    userId: buyer.userId,
    order: buyer.order,
    time: line.time,
    reportedAt: line.isRefund ? undefined : buyer.reportedAt,
    productId: line.productId,
    articleId: line.articleId,
    variantId: line.variantId,
    facets: fillFacets(line.facets, buyer.facets),
    quantity,
    value: roundMoney(value * (line.rate ?? 1)),
    unconverted: line.rate === undefined ? line.currency : undefined,
    isRefund: line.isRefund,
    isEstimated: line.isEstimated,
    opensOrder: undefined,
    open: undefined,
  };
}
