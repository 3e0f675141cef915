import type { User } from '../../../schema/catalogue.js';
import { useParameter } from '../../app/url-state.js';
import { audienceName } from '../../i18n/terms.js';
import { t } from '../../i18n/translate.js';
import { FilterInput } from '../frame/filter-input.js';
import { Page } from '../frame/page.js';
import { figureColumn } from '../table/columns.js';
import { PagedPanel } from '../table/table-panel.js';
import { OpenById } from './open-by-id.js';
import { UserLink } from './record-columns.js';
import { UserDetail } from './user-detail.js';

export function UsersPage() {
  const id = useParameter('id');
  const q = useParameter('q');
  if (id) return <UserDetail id={id} />;
  return (
    <Page title={t('Users')} tools={<FilterInput parameter="q" label={t('Search by name or id')} />}>
      <PagedPanel<User>
        title={t('Users')}
        hint={t('Everyone who has events or a record. Guests are under Orders.')}
        empty={q ? t('Nothing matches.') : t('No users yet.')}
        tools={<OpenById />}
        path="/v1/users"
        query={{ q, all: true }}
        columns={[
          { title: t('User'), value: (user) => user.id, cell: (user) => <UserLink id={user.id} user={user} /> },
          { title: t('Name'), value: ({ name }) => name, isDownloadOnly: true },
          { title: t('Sex'), value: ({ sex }) => sex, cell: ({ sex }) => sex && audienceName(sex) },
          figureColumn(t('Age'), ({ age }) => age),
        ]}
      />
    </Page>
  );
}
