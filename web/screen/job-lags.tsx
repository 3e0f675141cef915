import type { LiveSnapshot } from '../../schema/api/analytics-live.js';
import { formatCompact } from '../i18n/format.js';
import { labelOf, t, type Phrase } from '../i18n/translate.js';
import { Panel } from '../ui/panel.js';

/** A busy job is always a batch or so behind. */
const NOTABLE_LAG = 1000;

const JOB_NAMES: Record<string, Phrase> = {
  'log-import': 'Log import',
  'user-history': 'User history',
  'user-interest': 'User interest',
  'user-profile': 'User profile',
  'product-profile': 'Product profile',
  'hot-list': 'Hot list',
  ranker: 'Ranker',
  orders: 'Orders',
  'product-report': 'Product report',
  analytics: 'Analytics',
  results: 'Results',
};

export const JobLags = ({ lags }: { lags: LiveSnapshot['lags'] }) => (
  <Panel title={t('Job lag')} className="screen-third" tools={<span className="muted">{t('Events waiting')}</span>}>
    <ul className="job-lags">
      {lags.map(({ job, lag }) => (
        <li key={job} data-behind={lag >= NOTABLE_LAG}>
          <span className="clipped">{labelOf(JOB_NAMES, job)}</span>
          <b className="figure">{formatCompact(lag)}</b>
        </li>
      ))}
    </ul>
  </Panel>
);
