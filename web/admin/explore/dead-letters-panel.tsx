import type { DeadLetter } from '../../../schema/api/dead-letters.js';
import { useStats } from '../../api/stream-time.js';
import { formatMoment } from '../../i18n/format.js';
import { ACTIONS } from '../../i18n/terms.js';
import { t, type Phrase } from '../../i18n/translate.js';
import { timeColumn } from '../table/columns.js';
import { PagedPanel } from '../table/table-panel.js';
import { ProductCell } from './record-columns.js';

const KINDS: Record<DeadLetter['kind'], Phrase> = {
  event: 'Event',
  impression: 'Impression',
  alias: 'Visitor link',
  erasure: 'Erasure',
  restatement: 'Restatement',
  message: 'Message between jobs',
  unreadable: 'Unreadable record',
};

export function DeadLettersPanel() {
  const count = useStats().data?.deadLetters;
  const advice = t(
    'Records that a job failed on and skipped. Once the fault is fixed, “freshet rebuild” applies them again.',
  );
  return (
    <PagedPanel<DeadLetter>
      title={t('Dead letters')}
      hint={count ? `${t('{count} in all', { count })} · ${advice}` : advice}
      empty={t('No job has skipped a record.')}
      path="/v1/dead-letters"
      columns={[
        timeColumn(t('Time'), (row) => row.time, formatMoment),
        { title: t('Job'), value: (row) => row.job },
        {
          title: t('Record'),
          value: ({ action, kind }) => action ?? kind,
          cell: ({ action, kind }) => <span className="badge">{t(action ? ACTIONS[action] : KINDS[kind])}</span>,
        },
        {
          title: t('Product'),
          value: (row) => row.productId,
          cell: ({ productId }) => productId && <ProductCell id={productId} />,
        },
        { title: t('Error'), value: (row) => row.error, cell: (row) => <span className="wrapped">{row.error}</span> },
      ]}
    />
  );
}
