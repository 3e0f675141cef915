import { Plus } from 'lucide-react';
import { useState } from 'react';
import type { ExperimentReport } from '../../../schema/api/analytics-experiments.js';
import { useApi, type List } from '../../api/queries.js';
import { t } from '../../i18n/translate.js';
import { Loaded } from '../../ui/loaded.js';
import { Page } from '../frame/page.js';
import { REPORT_REFRESH } from '../frame/range.js';
import { ExperimentCard } from './experiment-card.js';
import { ExperimentForm } from './experiment-form.js';
import { EXPERIMENTS_PATH } from './metrics.js';

export function ExperimentsPage() {
  const experiments = useApi<List<ExperimentReport>>(EXPERIMENTS_PATH, undefined, REPORT_REFRESH);
  const [isAdding, setAdding] = useState(false);
  return (
    <Page
      title={t('A/B tests')}
      hint={t(
        'Each user stays in one arm. The intervals hold however often you look, so stop as soon as there is a winner.',
      )}
      tools={
        <button type="button" className="button primary" onClick={() => setAdding(true)}>
          <Plus />
          {t('New test')}
        </button>
      }
    >
      {isAdding && <ExperimentForm onClose={() => setAdding(false)} />}
      <Loaded from={experiments} empty={t('No tests yet. Start one to learn which strategy sells more in your shop.')}>
        {({ items }) => items.map((report) => <ExperimentCard key={report.id} report={report} />)}
      </Loaded>
    </Page>
  );
}
