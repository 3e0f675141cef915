import type { ImportEntry, ImportKind, ImportList } from '../../../schema/api/imports.js';
import { ApiError, route, send, withQuery } from '../../api/http.js';
import { useApi } from '../../api/queries.js';
import { formatDateTime } from '../../i18n/format.js';
import { t, type Phrase } from '../../i18n/translate.js';
import { ConfirmedButton } from '../frame/confirmed-button.js';
import { figureColumn, timeColumn } from '../table/columns.js';
import { TablePanel } from '../table/table-panel.js';

export const KINDS: Record<ImportKind, Phrase> = { events: 'Events', products: 'Products', users: 'Users' };

const STATES: Record<ImportEntry['state'], Phrase> = {
  running: 'Importing',
  interrupted: 'Cut short',
  done: 'Imported',
  undoing: 'Being undone',
  undone: 'Undone',
};

const MOST_IMPORTS = 1000;
const POLL_MS = 2000;

const isBusy = ({ state }: ImportEntry) => state === 'running' || state === 'undoing';

async function undo(id: string): Promise<void> {
  const path = route`/v1/imports/${id}/undo`;
  try {
    await send('POST', path);
  } catch (error) {
    if (!(error instanceof ApiError && error.reason === 'expired')) throw error;
    const question = t(
      'The log no longer has all past events. Undoing this import drops those from past figures too. Undo it anyway?',
    );
    if (confirm(question)) await send('POST', withQuery(path, { force: 'true' }));
  }
}

function UndoButton({ entry: { id, kind, state, files } }: { entry: ImportEntry }) {
  if (kind !== 'events' || state === 'running' || state === 'undone') return null;
  const question = t('Take back the events of {name}, and all that was derived from them?', { name: files.join(', ') });
  return <ConfirmedButton label={t('Undo')} question={question} change={() => undo(id)} />;
}

export function ImportHistory() {
  const everyMs = (list?: ImportList) => Boolean(list?.items.some(isBusy)) && POLL_MS;
  const imports = useApi<ImportList>('/v1/imports', { limit: MOST_IMPORTS }, { everyMs });
  return (
    <TablePanel<ImportEntry>
      title={t('Past imports')}
      hint={t('An undo rebuilds every table, which takes a while in a large shop.')}
      empty={t('No file has been imported.')}
      from={imports}
      rows={imports.data?.items}
      columns={[
        timeColumn(t('Time'), (row) => row.startedAt, formatDateTime),
        {
          title: t('Files'),
          value: (row) => row.files.join(', '),
          cell: (row) => <span className="wrapped">{row.files.join(', ')}</span>,
        },
        { title: t('The file holds'), value: (row) => row.kind, cell: (row) => t(KINDS[row.kind]) },
        figureColumn(t('Usable rows'), (row) => row.rows),
        {
          title: t('Import state'),
          value: (row) => row.state,
          cell: (row) => <span className="badge">{t(STATES[row.state])}</span>,
        },
        { title: 'ID', value: (row) => row.id, cell: (row) => <code>{row.id}</code> },
        { title: t('Manage'), isFigure: true, cell: (row) => <UndoButton entry={row} /> },
      ]}
    />
  );
}
