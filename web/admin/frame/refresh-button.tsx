import { RefreshCw } from 'lucide-react';
import { queryClient } from '../../api/queries.js';
import { t } from '../../i18n/translate.js';

/** A log that is being read holds still until it is asked for again. */
export const RefreshButton = () => (
  <button type="button" className="button" onClick={() => queryClient.invalidateQueries()}>
    <RefreshCw />
    {t('Refresh')}
  </button>
);
