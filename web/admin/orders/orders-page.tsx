import { useOption, useParameter } from '../../app/url-state.js';
import { t } from '../../i18n/translate.js';
import { keysOf, optionsOf, Segmented } from '../../ui/choices.js';
import { Page } from '../frame/page.js';
import { RangePicker } from '../frame/range-picker.js';
import { rangeQuery, useRange } from '../frame/range.js';
import { RefreshButton } from '../frame/refresh-button.js';
import { FLAG_MEANINGS, FLAGS } from './order-labels.js';
import { OrderLookup } from './order-lookup.js';
import { OrderPage } from './order-page.js';
import { OrdersPanel } from './orders-panel.js';
import './orders.css';

export function OrdersPage() {
  const id = useParameter('id');
  const range = useRange();
  const [flag, setFlag] = useOption('flag', ['', ...keysOf(FLAGS)], '');
  if (id) return <OrderPage id={id} />;
  // A cancelled order adds no event, so it may lie outside the days of the log.
  const days = range.preset === 'all' ? {} : rangeQuery(range);
  const tools = (
    <>
      <RefreshButton />
      <RangePicker />
    </>
  );
  return (
    <Page title={t('Orders')} hint={t('Each order once, as it counts in the reports.')} tools={tools}>
      <div className="row order-filters">
        <Segmented
          label={t('Show')}
          options={[['', t('All orders')], ...optionsOf(FLAGS)]}
          value={flag}
          onChange={setFlag}
        />
        <OrderLookup />
      </div>
      <OrdersPanel
        query={{ ...days, flag: flag || undefined }}
        hint={flag ? t(FLAG_MEANINGS[flag]) : t('Latest first')}
        empty={flag ? t('No such orders in this range.') : t('No orders in this range.')}
      />
    </Page>
  );
}
