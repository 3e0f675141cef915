import type { Order, OrderFlag } from '../../../schema/api/orders.js';
import { formatMoney, formatMoneyIn } from '../../i18n/format.js';
import { t, type Phrase } from '../../i18n/translate.js';
import { UserCell } from '../explore/record-columns.js';

export const WAYS: Record<Order['ways'][number]['way'], Phrase> = {
  order: 'Orders API',
  file: 'Imported file',
  server: 'Server events',
  browser: 'Browser events',
};

export const FLAGS: Record<OrderFlag, Phrase> = {
  estimated: 'Estimated',
  unconverted: 'Unconverted',
  unconfirmed: 'Unconfirmed',
  capped: 'Capped',
};

export const FLAG_MEANINGS: Record<OrderFlag, Phrase> = {
  estimated: 'A line came with no value, so it is estimated from a price.',
  unconverted: 'The currency has no exchange rate, so the amounts are not in the revenue.',
  unconfirmed: 'Only a browser reported the order, so it does not count yet.',
  capped: 'A browser claimed more than the catalogue’s price or the quantity limit allows, so less is counted.',
};

const STATUSES = {
  placed: { tone: 'good', phrase: 'Placed' },
  cancelled: { tone: 'bad', phrase: 'Cancelled' },
  unconfirmed: { tone: 'warn', phrase: 'Unconfirmed' },
} as const;

/** An order's own amounts are in the shop's currency, unless there is no rate. */
export const formatAmount = ({ currency, flags }: Order, value: number): string =>
  currency && flags.includes('unconverted') ? formatMoneyIn(value, currency) : formatMoney(value);

export const OrderStatus = ({ order: { status, flags } }: { order: Order }) => (
  <span className="row badges">
    <span className="badge" data-tone={STATUSES[status].tone}>
      {t(STATUSES[status].phrase)}
    </span>
    {flags
      .filter((flag) => flag !== status)
      .map((flag) => (
        <span key={flag} className="badge" data-tone="warn" title={t(FLAG_MEANINGS[flag])}>
          {t(FLAGS[flag])}
        </span>
      ))}
  </span>
);

export const Buyer = ({ userId }: { userId: string | null }) =>
  userId === null ? <span className="muted">{t('Guest')}</span> : <UserCell id={userId} />;
