import { Info } from 'lucide-react';
import type { Order } from '../../../schema/api/orders.js';
import { formatDateTime } from '../../i18n/format.js';
import { STRATEGIES } from '../../i18n/terms.js';
import { labelOf, t } from '../../i18n/translate.js';
import { Panel } from '../../ui/panel.js';
import { ProductCell } from '../explore/record-columns.js';
import { figureColumn, timeColumn, type Column } from '../table/columns.js';
import { DataTable } from '../table/data-table.js';
import { Buyer, FLAG_MEANINGS, formatAmount, WAYS } from './order-labels.js';

type Line = Order['refunds'][number]['lines'][number];
/** A refund that has no lines is one row, with no product. */
type RefundRow = Partial<Line> & { time: string; value: number };

const lineColumns = <Row extends Partial<Line> & { value: number }>(order: Order): Column<Row>[] => [
  { title: t('Product'), cell: ({ productId }) => productId && <ProductCell id={productId} /> },
  figureColumn(t('Quantity'), (line) => line.quantity || undefined),
  {
    title: t('Amount'),
    isFigure: true,
    cell: ({ value, estimated }) => (
      <>
        {formatAmount(order, value)}
        {estimated && <small className="clipped muted">{t('Estimated')}</small>}
      </>
    ),
  },
];

const creditColumn = (): Column<Order['lines'][number]> => ({
  title: t('Credited to'),
  cell: ({ creditedTo }) =>
    creditedTo ? (
      <>
        <span className="clipped">{labelOf(STRATEGIES, creditedTo.strategy)}</span>
        <small className="clipped muted">{creditedTo.placement}</small>
      </>
    ) : (
      '–'
    ),
});

const wayColumns = (): Column<Order['ways'][number]>[] => [
  {
    title: t('Came by'),
    cell: ({ way, importId }) => (
      <>
        <span className="clipped">{t(WAYS[way])}</span>
        <small className="clipped muted">{importId}</small>
      </>
    ),
  },
  { title: t('User'), cell: ({ userId }) => <Buyer userId={userId} /> },
];

const Part = <Row,>({ title, hint, ...table }: { title: string; hint?: string; columns: Column<Row>[]; rows: Row[] }) =>
  table.rows.length > 0 && (
    <Panel title={title} hint={hint}>
      <DataTable label={title} firstRows={25} {...table} />
    </Panel>
  );

export function OrderDetail({ order }: { order: Order }) {
  const refunded = order.refunds.flatMap(({ time, value, lines }): RefundRow[] =>
    lines.length > 0 ? lines.map((line) => ({ ...line, time })) : [{ time, value }],
  );
  const notes = order.flags.map((flag) => t(FLAG_MEANINGS[flag]));
  if (order.status === 'cancelled') notes.unshift(t('A cancelled order and its refunds count for nothing.'));
  return (
    <div className="stack">
      <div className="notices">
        {notes.map((note) => (
          <p key={note} className="notice" data-tone="plain">
            <Info />
            {note}
          </p>
        ))}
      </div>
      <Part title={t('Lines')} columns={[...lineColumns(order), creditColumn()]} rows={order.lines} />
      <div className="columns">
        <Part<RefundRow>
          title={t('Refunds')}
          columns={[timeColumn(t('Time'), (row) => row.time, formatDateTime), ...lineColumns(order)]}
          rows={refunded}
        />
        <Part
          title={t('How it came')}
          hint={
            order.ways.length > 1
              ? t('It counts once. The first way is the most trusted, and gives the lines.')
              : undefined
          }
          columns={wayColumns()}
          rows={order.ways}
        />
      </div>
    </div>
  );
}
