import type { Metric } from '../../../schema/api/analytics-experiments.js';
import { formatMoney, formatPercent } from '../../i18n/format.js';
import type { Phrase } from '../../i18n/translate.js';

export const EXPERIMENTS_PATH = '/v1/experiments';

export const METRICS: Record<Metric, Phrase> = {
  conversion: 'Users who bought',
  revenue: 'Revenue per user',
  clicked: 'Users who clicked',
};

export const formatOf = (metric: Metric) => (metric === 'revenue' ? formatMoney : formatPercent);
