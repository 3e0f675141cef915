import type { Order } from '../../../schema/api/orders.js';
import { ApiError, route } from '../../api/http.js';
import { useApi } from '../../api/queries.js';
import { useParameter } from '../../app/url-state.js';
import { formatMoment, formatMoney } from '../../i18n/format.js';
import { t } from '../../i18n/translate.js';
import { Empty, Loaded } from '../../ui/loaded.js';
import { Tile, Tiles } from '../../ui/tiles.js';
import { Page } from '../frame/page.js';
import { OrderDetail } from './order-detail.js';
import { Buyer, formatAmount, OrderStatus } from './order-labels.js';
import { OrderLookup } from './order-lookup.js';

export function OrderPage({ id }: { id: string }) {
  const found = useApi<Order>(route`/v1/orders/${id}`, { userId: useParameter('userId') });
  const isMissing = found.error instanceof ApiError && found.error.status === 404;
  return (
    <Page title={t('Order {id}', { id })} tools={<OrderLookup />}>
      {isMissing ? (
        <Empty>{t('No order has this number.')}</Empty>
      ) : (
        <Loaded from={found}>{(order) => <Whole order={order} />}</Loaded>
      )}
    </Page>
  );
}

function Whole({ order }: { order: Order }) {
  const format = (value: number) => formatAmount(order, value);
  return (
    <div className="stack">
      <div className="row order-facts">
        <Buyer userId={order.userId} />
        <span className="figure">{formatMoment(order.time)}</span>
        <OrderStatus order={order} />
      </div>
      <Tiles>
        <Tile label={t('Amount')} value={order.value} format={format} />
        <Tile label={t('Refunded')} value={order.refunded} format={format} />
        <Tile label={t('Revenue')} value={order.revenue} format={formatMoney} />
        <Tile label={t('Credited to lists')} value={order.credited} format={format} />
      </Tiles>
      <OrderDetail order={order} />
    </div>
  );
}
