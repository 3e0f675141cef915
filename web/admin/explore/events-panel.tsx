import type { Action } from '../../../schema/actions.js';
import type { EventReply } from '../../../schema/api/events.js';
import type { Query } from '../../api/http.js';
import { site } from '../../api/site.js';
import { formatMoment, formatMoney, formatMoneyIn } from '../../i18n/format.js';
import { ACTIONS } from '../../i18n/terms.js';
import { t } from '../../i18n/translate.js';
import { timeColumn, type Column } from '../table/columns.js';
import { PagedPanel } from '../table/table-panel.js';
import { ProductCell, UserCell } from './record-columns.js';

const TONES: Partial<Record<Action, string>> = {
  buy: 'good',
  cart: 'accent',
  favorite: 'accent',
  share: 'accent',
  dislike: 'bad',
  refund: 'bad',
};

const downloadOnly = (field: 'id' | 'orderId' | 'quantity' | 'recommendationId'): Column<EventReply> => ({
  title: field,
  value: (event) => event[field],
  isDownloadOnly: true,
});

/** The log holds an amount as it was sent, in the currency that the event names. */
function amountOf({ value, context }: EventReply): string {
  if (value === undefined) return '';
  const currency = typeof context?.currency === 'string' && context.currency.toUpperCase();
  return currency && currency !== site().currency ? formatMoneyIn(value, currency) : formatMoney(value);
}

const eventColumns = (): Column<EventReply>[] => [
  timeColumn(t('Time'), (event) => event.time, formatMoment),
  { title: t('User'), value: (event) => event.userId, cell: (event) => <UserCell id={event.userId} /> },
  {
    title: t('Action'),
    value: (event) => event.action,
    cell: ({ action }) => (
      <span className="badge" data-tone={TONES[action]}>
        {t(ACTIONS[action])}
      </span>
    ),
  },
  { title: t('Product'), value: (event) => event.productId, cell: (event) => <ProductCell id={event.productId} /> },
  {
    title: t('Channel'),
    value: (event) => event.channel,
    cell: ({ channel, source }) => (
      <>
        <span className="clipped">{channel}</span>
        <small className="clipped muted">{source}</small>
      </>
    ),
  },
  { title: t('Source'), value: (event) => event.source, isDownloadOnly: true },
  { title: t('Amount'), isFigure: true, value: (event) => event.value, cell: amountOf },
  ...(['quantity', 'orderId', 'id', 'recommendationId'] as const).map(downloadOnly),
  { title: 'context', value: ({ context }) => context && JSON.stringify(context), isDownloadOnly: true },
];

export const EventsPanel = ({ query, pageSize }: { query: Query; pageSize?: number }) => (
  <PagedPanel
    title={t('Events')}
    hint={t('Latest arrival first')}
    empty={t('No events found.')}
    path="/v1/events"
    query={query}
    pageSize={pageSize}
    columns={eventColumns()}
  />
);
