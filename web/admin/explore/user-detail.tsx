import { Download, Store } from 'lucide-react';
import { Link } from 'wouter';
import type { InterestList, ProfileList, SimilarUserList, UserHistoryList } from '../../../schema/api/tables.js';
import { route, send, withQuery } from '../../api/http.js';
import { useUser } from '../../api/records.js';
import { changeQuery, useOption } from '../../app/url-state.js';
import { formatScore } from '../../i18n/format.js';
import { describeUser, fieldName, SIMILAR_BY } from '../../i18n/terms.js';
import { t } from '../../i18n/translate.js';
import { keysOf, optionsOf, Segmented } from '../../ui/choices.js';
import { isGuest, userName } from '../../ui/names.js';
import { ConfirmedButton } from '../frame/confirmed-button.js';
import { Page } from '../frame/page.js';
import { OrdersPanel } from '../orders/orders-panel.js';
import { figureColumn } from '../table/columns.js';
import { PagedPanel } from '../table/table-panel.js';
import { EventsPanel } from './events-panel.js';
import { productColumns, userColumns } from './record-columns.js';

const ROWS = 8;

export function UserDetail({ id }: { id: string }) {
  const user = useUser(id).data;
  const name = userName(id, user);
  const path = route`/v1/users/${id}`;
  const [by, setBy] = useOption('similar', keysOf(SIMILAR_BY), 'history');
  const tools = (
    <>
      <Link className="button quiet" href={withQuery('/', { user: id })}>
        <Store />
        {t('Browse as this user')}
      </Link>
      <a className="button quiet" href={`${path}/export`} download="freshet-user.json">
        <Download />
        {t('Export their data')}
      </a>
      <ConfirmedButton
        label={t('Erase')}
        question={t('Erase {name} from every store? This cannot be undone.', { name })}
        change={() => send('DELETE', path).then(() => changeQuery({ id: undefined }))}
      />
    </>
  );
  return (
    <Page title={name} hint={[id, describeUser(user)].filter(Boolean).join(' · ')} tools={tools}>
      <div className="columns paired">
        <PagedPanel<UserHistoryList['items'][number]>
          title={t('History')}
          path={`${path}/history`}
          query={{ expand: true }}
          pageSize={ROWS}
          columns={[...productColumns(), figureColumn(t('Events'), (row) => row.count)]}
        />
        <PagedPanel<InterestList['items'][number]>
          title={t('Interest')}
          empty={t('Grows when a view is soon followed by a cart or a purchase.')}
          path={`${path}/interest`}
          query={{ expand: true }}
          pageSize={ROWS}
          columns={[...productColumns(), figureColumn(t('Score'), (row) => row.score)]}
        />
        <PagedPanel<ProfileList['items'][number]>
          title={t('Profile')}
          empty={t('Built from the attributes of the products chosen.')}
          path={`${path}/profile`}
          pageSize={12}
          columns={[
            { title: t('Attribute'), value: (row) => fieldName(row.attribute) },
            { title: t('Value'), value: (row) => row.value },
            figureColumn(t('Events'), (row) => row.count),
          ]}
        />
        <PagedPanel<SimilarUserList['items'][number]>
          title={t('Similar shoppers')}
          empty={t('None as of the last recompute.')}
          tools={<Segmented label={t('Similar by')} options={optionsOf(SIMILAR_BY)} value={by} onChange={setBy} />}
          path={`${path}/similar`}
          query={{ by, expand: true }}
          pageSize={ROWS}
          columns={[...userColumns(), figureColumn(t('Score'), (row) => row.score, formatScore)]}
        />
      </div>
      {!isGuest(id) && <OrdersPanel query={{ userId: id }} empty={t('No orders.')} pageSize={ROWS} />}
      <EventsPanel query={{ userId: id }} pageSize={ROWS} />
    </Page>
  );
}
