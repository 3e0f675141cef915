import type { RejectionList } from '../../../schema/api/events.js';
import { useStats } from '../../api/stream-time.js';
import { formatMoment } from '../../i18n/format.js';
import { t } from '../../i18n/translate.js';
import { Page } from '../frame/page.js';
import { RefreshButton } from '../frame/refresh-button.js';
import { timeColumn } from '../table/columns.js';
import { PagedPanel } from '../table/table-panel.js';
import { DeadLettersPanel } from './dead-letters-panel.js';

type Rejection = RejectionList['items'][number];

export function RejectionsPage() {
  const count = useStats().data?.rejected;
  return (
    <Page
      title={t('Rejected input')}
      hint={t('What could not be counted, as it came, and why.')}
      tools={<RefreshButton />}
    >
      <PagedPanel<Rejection>
        title={t('Rejected input')}
        hint={count ? t('{count} in all', { count }) : undefined}
        empty={t('Nothing has been rejected.')}
        path="/v1/rejections"
        columns={[
          timeColumn(t('Arrived'), (row) => row.arrivedAt, formatMoment),
          {
            title: t('Reason'),
            value: (row) => row.reason,
            cell: (row) => <span className="wrapped">{row.reason}</span>,
          },
          { title: t('Origin'), value: (row) => row.origin },
          {
            title: t('Input'),
            value: (row) => row.input,
            cell: (row) => <code className="wrapped muted">{row.input}</code>,
          },
        ]}
      />
      <DeadLettersPanel />
    </Page>
  );
}
