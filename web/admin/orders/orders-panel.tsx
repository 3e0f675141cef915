import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Order } from '../../../schema/api/orders.js';
import { withQuery, type Query } from '../../api/http.js';
import { formatDateTime, formatMoment } from '../../i18n/format.js';
import { t } from '../../i18n/translate.js';
import { moneyColumn, timeColumn, type Column } from '../table/columns.js';
import { PagedPanel } from '../table/table-panel.js';
import type { Expansion } from '../table/table-row.js';
import { OrderDetail } from './order-detail.js';
import { Buyer, formatAmount, OrderStatus, WAYS } from './order-labels.js';

const amountColumn = (title: string, figure: 'value' | 'refunded' | 'credited'): Column<Order> => ({
  title,
  isFigure: true,
  value: (order) => order[figure],
  cell: (order) => (figure === 'value' || order[figure] !== 0) && formatAmount(order, order[figure]),
});

const NumberCell = ({ id, userId, ways }: Order) => (
  <span>
    {id === null ? (
      <span className="clipped muted">{t('No number')}</span>
    ) : (
      <Link className="clipped order-number" href={withQuery('/admin/orders', { id, userId: userId ?? undefined })}>
        {id}
      </Link>
    )}
    <small className="clipped muted">{[...new Set(ways.map(({ way }) => t(WAYS[way])))].join(' · ')}</small>
  </span>
);

const orderColumns = (): Column<Order>[] => [
  { title: t('Order'), value: (order) => order.id, cell: (order) => <NumberCell {...order} /> },
  timeColumn(t('Time'), (order) => order.time, formatDateTime),
  { title: t('Buyer'), value: (order) => order.userId, cell: (order) => <Buyer userId={order.userId} /> },
  { title: t('Status'), value: (order) => order.status, cell: (order) => <OrderStatus order={order} /> },
  amountColumn(t('Amount'), 'value'),
  amountColumn(t('Refunded'), 'refunded'),
  moneyColumn(t('Revenue'), (order) => order.revenue),
  amountColumn(t('Credited'), 'credited'),
  { title: 'currency', value: (order) => order.currency, isDownloadOnly: true },
  { title: 'ways', value: (order) => order.ways.map(({ way }) => way).join(' '), isDownloadOnly: true },
  { title: 'flags', value: (order) => order.flags.join(' '), isDownloadOnly: true },
];

const DETAILS: Expansion<Order> = {
  label: ({ id, time }) =>
    id === null
      ? t('Details of the order of {time}', { time: formatMoment(time) })
      : t('Details of order {id}', { id }),
  detail: (order) => <OrderDetail order={order} />,
};

interface OrdersProps {
  query: Query;
  hint?: string;
  empty: string;
  tools?: ReactNode;
  pageSize?: number;
}

export const OrdersPanel = (props: OrdersProps) => (
  <PagedPanel
    title={t('Orders')}
    path="/v1/orders"
    maxLimit={1000}
    columns={orderColumns()}
    expansion={DETAILS}
    {...props}
  />
);
