import { Coins, Info } from 'lucide-react';
import { Link } from 'wouter';
import type { Overview } from '../../../schema/api/analytics.js';
import type { OrderFlag } from '../../../schema/api/orders.js';
import { hrefWith } from '../../app/url-state.js';
import { formatMoney, formatMoneyIn } from '../../i18n/format.js';
import { t } from '../../i18n/translate.js';

const OrdersLink = ({ flag }: { flag: OrderFlag }) => (
  <Link href={hrefWith({ flag, figure: undefined }, '/admin/orders')}>{t('See these orders')}</Link>
);

/** What the revenue holds that is only estimated, and what it leaves out. */
export const RevenueNotices = ({ current: { estimated }, unconverted }: Overview) => (
  <div className="notices">
    {estimated !== 0 && (
      <p className="notice" data-tone="plain">
        <Info />
        <span>
          {t('{amount} of the revenue is estimated from prices, for purchases that came with no value.', {
            amount: formatMoney(estimated),
          })}{' '}
          <OrdersLink flag="estimated" />
        </span>
      </p>
    )}
    {unconverted.length > 0 && (
      <p className="notice" data-tone="plain">
        <Coins />
        <span>
          {t('Not in the revenue, for lack of an exchange rate: {amounts}.', {
            amounts: unconverted.map(({ revenue, currency }) => formatMoneyIn(revenue, currency)).join(' · '),
          })}{' '}
          <OrdersLink flag="unconverted" />
        </span>
      </p>
    )}
  </div>
);
