import type { Metric } from '../../../schema/api/analytics-experiments.js';
import { formatMoney, formatNumber, formatPercent } from '../../i18n/format.js';
import { t, type Phrase } from '../../i18n/translate.js';

export const EXPERIMENTS_PATH = '/v1/experiments';

export const METRICS: Record<Metric, Phrase> = {
  conversion: 'Users who bought',
  revenue: 'Revenue per user',
  clicked: 'Users who clicked',
};

export const formatOf = (metric: Metric) => (metric === 'revenue' ? formatMoney : formatPercent);

const formatPoints = (share: number) => t('{value} pts', { value: formatNumber(Math.round(1000 * share) / 10) });

/** A difference of two shares is in percentage points, so that it is not taken for the lift. */
export const differenceFormatOf = (metric: Metric) => (metric === 'revenue' ? formatMoney : formatPoints);
