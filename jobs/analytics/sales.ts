import { readFacets } from '../facets.js';
import type { Sale } from '../messages.js';
import { addMoney } from '../rows/money.js';
import { QUARTER_MS } from '../rows/periods.js';
import { sumsAt, type Sums } from '../rows/sums.js';
import { mapAt, type Changes } from './changes.js';
import { ACTIVITY_WIDTH, MONEY, TOTAL, UNCONVERTED } from './tables.js';

/** Adds a sale to the totals and the breakdowns, or with `sign` -1 takes it off. */
export function countSale(changes: Changes, sale: Sale, sign: number): void {
  const { time, value, unconverted, isRefund } = sale;
  const quarter = Math.floor(time / QUARTER_MS);
  const day = changes.dayOf(quarter);
  const totals = day.totalsAt(quarter);
  const addTo = (sums: Sums) => {
    if (!isRefund) sums[TOTAL.purchases]! += sign;
    if (!unconverted) addMoney(sums, MONEY.revenue, value, sign);
  };

  addTo(totals);
  const fields = day.fieldsAt(time);
  for (const [field, name] of readFacets(sale.facets)) addTo(sumsAt(mapAt(fields, field), name, ACTIVITY_WIDTH));
  if (sale.opensOrder) totals[TOTAL.orders]! += sign;
  if (unconverted) {
    if (sale.opensOrder) totals[TOTAL.unconvertedOrders]! += sign;
    addMoney(sumsAt(day.unconverted, unconverted), UNCONVERTED, value, sign);
  } else if (isRefund) addMoney(totals, MONEY.refunds, value, -sign);
  else if (sale.isEstimated) addMoney(totals, MONEY.estimated, value, sign);
}
