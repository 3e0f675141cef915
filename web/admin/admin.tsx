import { Link, useLocation } from 'wouter';
import { useStats } from '../api/stream-time.js';
import { SkipLink } from '../app/masthead.js';
import { useParameter } from '../app/url-state.js';
import { useArrival } from '../app/use-arrival.js';
import { t } from '../i18n/translate.js';
import { Empty, Skeleton } from '../ui/loaded.js';
import { Page } from './frame/page.js';
import { Sidebar } from './frame/sidebar.js';
import { SECTIONS } from './sections.js';
import './admin.css';

export function Admin() {
  const [here] = useLocation();
  const view = `${here} ${useParameter('id')}`;
  // Ranges count back from stream time, so the pages wait for it.
  const { dataUpdatedAt, errorUpdatedAt } = useStats();
  const Content = SECTIONS.flatMap(({ pages }) => pages).find(({ path }) => path === here)?.Content ?? NoSuchPage;
  return (
    <div className="admin">
      <SkipLink />
      <Sidebar />
      <main id="main" className="stack" tabIndex={-1} ref={useArrival(view)}>
        {dataUpdatedAt || errorUpdatedAt ? <Content key={view} /> : <Skeleton />}
      </main>
    </div>
  );
}

const NoSuchPage = () => (
  <Page title={t('No such page')}>
    <Empty>
      <Link href="/admin/overview">{t('Go to the overview')}</Link>
    </Empty>
  </Page>
);
