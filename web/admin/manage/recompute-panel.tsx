import { RefreshCw } from 'lucide-react';
import type { RecomputeReply } from '../../../schema/api/tables.js';
import { send } from '../../api/http.js';
import { useApi, useChange } from '../../api/queries.js';
import { formatDateTime, formatSeconds } from '../../i18n/format.js';
import { labelOf, t, type Phrase } from '../../i18n/translate.js';
import { Refusal } from '../../ui/loaded.js';
import { figureColumn } from '../table/columns.js';
import { TablePanel } from '../table/table-panel.js';

const RECOMPUTE_PATH = '/v1/recompute';

const TABLES: Record<string, Phrase> = {
  px: 'Products, by history',
  ps: 'Products, by profile',
  ux: 'Users, by history',
  us: 'Users, by profile',
  ui: 'Users, by interest',
};

export function RecomputePanel() {
  const state = useApi<RecomputeReply>(RECOMPUTE_PATH, undefined, { everyMs: 2000 });
  const start = useChange(() => send('POST', RECOMPUTE_PATH));
  const { running, last, error } = state.data ?? {};
  const isBusy = running || start.isPending;
  const failure = error ? new Error(t('The last recompute failed: {reason}', { reason: error })) : null;
  return (
    <>
      <Refusal error={start.error ?? failure} />
      <TablePanel<NonNullable<RecomputeReply['last']>['tables'][number]>
        title={t('Similarity tables')}
        hint={
          last &&
          t('Computed {time} from {count} events, in {duration}.', {
            time: formatDateTime(last.startedAt),
            count: last.events,
            duration: formatSeconds(last.tookMs),
          })
        }
        empty={t('Not computed yet.')}
        tools={
          <button type="button" className="button primary" disabled={isBusy} onClick={() => start.mutate()}>
            <RefreshCw />
            {isBusy ? t('Recomputing…') : t('Recompute now')}
          </button>
        }
        from={state}
        rows={last?.tables}
        columns={[
          { title: t('Neighbours of'), value: ({ name }) => labelOf(TABLES, name) },
          { title: t('Table'), value: ({ name }) => name, cell: ({ name }) => <code>{name}</code> },
          { title: t('Method'), value: ({ exact }) => (exact ? t('Exact') : t('Approximate')) },
          figureColumn(t('Rows'), ({ rows }) => rows),
          figureColumn(t('Seconds'), ({ tookMs }) => tookMs / 1000),
        ]}
      />
    </>
  );
}
