import type { Goods, Line, Sale } from '../messages.js';
import { roundMoney, totalOf } from '../rows/money.js';
import { saleOf, type Buyer } from './sales.js';

/** A purchase, with what has not been refunded of it. */
interface Held {
  line: Line;
  quantity: number;
  value: number;
}

/** The ways in which a refund may name a purchase, closest first. */
const NAMES: ((goods: Goods) => string)[] = [
  (goods) => goods.variantId ?? goods.productId,
  (goods) => goods.articleId ?? goods.productId,
];

/** A refund that no purchase of its order answers. Unless it has a value that can be believed, `results` settles it. */
export function unmatchedRefund(line: Line, buyer: Buyer): Sale {
  const sale = saleOf(line, buyer, line.quantity ?? 1, -line.value);
  const isClaim = line.way === 'browser';
  if (isClaim || line.isEstimated) sale.open = { isClaim, hasQuantity: line.quantity !== undefined };
  return sale;
}

/** An order's refunds as they count against its purchases. */
export function refundSales(refunds: Line[], purchases: Line[], buyer: Buyer): Sale[] {
  const held = purchases.map((line): Held => ({ line, quantity: line.quantity ?? 1, value: line.value }));
  return refunds.flatMap((refund) => {
    const withFacets = { ...buyer, facets: buyer.facets ?? purchases[0]!.facets };
    if (refund.productId === '') return spread(inCurrencyOf(purchases[0]!, refund), purchases, withFacets);
    const matches = NAMES.map((nameOf) => held.filter(({ line }) => nameOf(line) === nameOf(refund)));
    const own = matches.find(({ length }) => length);
    if (own) return againstLines(refund, own, withFacets);
    if (refund.way === 'browser') return [];
    const line = refund.isEstimated ? refund : inCurrencyOf(purchases[0]!, refund);
    return saleOf(line, withFacets, refund.quantity ?? 1, -refund.value);
  });
}

/** A refund is in its order's currency, and at its rate, unless it names another. */
function inCurrencyOf({ currency, rate }: Line, refund: Line): Line {
  return (refund.currency ?? currency) === currency ? { ...refund, currency, rate } : refund;
}

function againstLines(refund: Line, held: Held[], buyer: Buyer): Sale[] {
  const { line: first } = held[0]!;
  const left = totalOf(held);
  const wanted = refund.quantity ?? (refund.isEstimated ? Infinity : 1);
  let [quantity, cost] = [0, 0];
  for (const one of held) {
    const units = Math.max(0, Math.min(one.quantity, wanted - quantity));
    one.quantity -= units;
    quantity += units;
    if (units) cost += (one.line.value * units) / (one.line.quantity ?? 1);
  }
  const isClaim = refund.way === 'browser';
  // Any other currency would let a claim get round what was paid.
  const takesPurchase = refund.isEstimated || isClaim;
  const line = takesPurchase ? { ...refund, currency: first.currency, rate: first.rate } : inCurrencyOf(first, refund);
  let value = refund.isEstimated ? (refund.quantity === undefined ? left : cost) : refund.value;
  if (isClaim) value = Math.max(0, Math.min(value, left));
  else if (!refund.isEstimated) quantity = wanted;
  held[0]!.value -= value;
  return quantity || value ? [saleOf({ ...line, isEstimated: undefined }, buyer, quantity, -value)] : [];
}

/** A bare amount is shared by the lines that cost something. Shares are cut from a running sum, in cents, and add up exactly. */
function spread(refund: Line, purchases: Line[], buyer: Buyer): Sale[] {
  const paid = purchases.filter(({ value }) => value > 0);
  const lines = paid.length ? paid : [{ ...purchases[0]!, value: 1 }];
  const total = lines.reduce((sum, { value }) => sum + value, 0);
  const amount = refund.value * (refund.rate ?? 1);
  let [passed, taken] = [0, 0];
  return lines.map(({ productId, articleId, variantId, facets, value }, place) => {
    const sale = saleOf({ ...refund, productId, articleId, variantId, facets }, buyer, 0, 0);
    const share = amount * ((passed += value) / total);
    const until = roundMoney(place < lines.length - 1 ? Math.round(roundMoney(share * 100)) / 100 : amount);
    sale.value = roundMoney(taken - (taken = until));
    return sale;
  });
}
