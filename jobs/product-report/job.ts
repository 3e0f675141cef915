import { Calendar } from '../../schema/calendar.js';
import { articleOf, type Job } from '../job.js';
import { addMoney } from '../rows/money.js';
import type { Rows } from '../rows/rows.js';
import { recordAt } from '../rows/sorted.js';
import { dayIn, LOOK, pageOf, productDays, productPageKey, productsOfPage, SOLD, UNIT_SCALE } from './tables.js';
import type { Series } from './tables.js';

/** Views, carts and sales for each product id and local day, under the article that the id then stood for. */
export const productReportJob: Job = {
  name: 'product-report',
  partitionBy: 'product',

  onEventsByKey(events, rows, config) {
    const calendar = Calendar.of(config.timeZone);
    let open: { page: number; productId: string; product: unknown; looks: number[] } | undefined;
    for (const event of events) {
      const { productId, action, product } = event;
      if (action !== 'view' && action !== 'cart') continue;
      const { day } = calendar.buckets(event.time);
      const page = pageOf(day);
      if (open?.productId !== productId || open.page !== page || open.product !== product) {
        open = { page, productId, product, looks: seriesOf(rows, page, productId, articleOf(event), product?.id)[2] };
      }
      open.looks[recordAt(open.looks, LOOK.width, dayIn(page, day)) + (action === 'view' ? LOOK.views : LOOK.carts)]!++;
    }
  },

  onMessages(messages, rows, config) {
    for (const { body } of messages) {
      if (body.type !== 'sale') continue;
      const { sale, sign } = body;
      const { day } = Calendar.of(config.timeZone).buckets(sale.time);
      const page = pageOf(day);
      const [, , , sold] = seriesOf(rows, page, sale.productId, sale.articleId, sale.variantId);
      const at = recordAt(sold, SOLD.width, dayIn(page, day));
      if (!sale.isRefund) sold[at + SOLD.purchases]! += sign;
      sold[at + (sale.isRefund ? SOLD.returns : SOLD.units)]! += sign * Math.round(sale.quantity * UNIT_SCALE);
      if (!sale.unconverted) addMoney(sold, [at + SOLD.revenue[0], at + SOLD.revenue[1]], sale.value, sign);
    }
  },
};

function seriesOf(rows: Rows, page: number, productId: string, articleId = productId, variantId = productId): Series {
  const all = rows.edit(productDays, productPageKey(page, productId));
  if (all.length === 0) rows.setCell(productsOfPage, String(page), productId, 1);
  const [article, variant] = [articleId === productId ? null : articleId, variantId === productId ? null : variantId];
  return all.find((one) => one[0] === article && one[1] === variant) ?? all[all.push([article, variant, [], []]) - 1]!;
}
