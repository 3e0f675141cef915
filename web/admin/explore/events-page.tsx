import { changeQuery, useOption, useParameter } from '../../app/url-state.js';
import { fromLocalInput } from '../../i18n/calendar.js';
import { ACTIONS } from '../../i18n/terms.js';
import { t } from '../../i18n/translate.js';
import { keysOf, optionsOf, Select } from '../../ui/choices.js';
import { DateInput } from '../frame/date-input.js';
import { FilterInput } from '../frame/filter-input.js';
import { Page } from '../frame/page.js';
import { RefreshButton } from '../frame/refresh-button.js';
import { EventsPanel } from './events-panel.js';

export function EventsPage() {
  const [action, setAction] = useOption('action', ['', ...keysOf(ACTIONS)], '');
  const since = useParameter('since');
  const until = useParameter('until');
  const query = {
    userId: useParameter('userId'),
    productId: useParameter('productId'),
    action: action || undefined,
    from: fromLocalInput(since),
    to: fromLocalInput(until),
  };
  return (
    <Page title={t('Events')} tools={<RefreshButton />}>
      <div className="row filters" role="search">
        <FilterInput parameter="userId" label={t('User id')} />
        <FilterInput parameter="productId" label={t('Product id')} />
        <Select
          label={t('Action')}
          options={[['', t('All actions')], ...optionsOf(ACTIONS)]}
          value={action}
          onChange={setAction}
        />
        <div className="row">
          <DateInput
            type="datetime-local"
            label={t('From')}
            value={since ?? ''}
            onPick={(text) => changeQuery({ since: text }, { replace: true })}
          />
          –
          <DateInput
            type="datetime-local"
            label={t('Until')}
            value={until ?? ''}
            onPick={(text) => changeQuery({ until: text }, { replace: true })}
          />
        </div>
      </div>
      <EventsPanel query={query} />
    </Page>
  );
}
