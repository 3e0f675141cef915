import { Check } from 'lucide-react';
import { Link } from 'wouter';
import type { ImportKind, ImportReport, Upload } from '../../../schema/api/imports.js';
import { t } from '../../i18n/translate.js';
import { Panel } from '../../ui/panel.js';
import { ImportCounts } from './import-counts.js';

const RESULT_PAGES: Record<ImportKind, string> = {
  events: '/admin/overview?range=all',
  products: '/admin/products',
  users: '/admin/users',
};

export function ImportRunning({ upload: { name, progress } }: { upload: Upload }) {
  const count = progress?.rows ?? 0;
  const phase =
    progress?.phase === 'applying' ? t('Applying: {count} rows', { count }) : t('Reading: {count} rows', { count });
  return (
    <Panel title={name} hint={phase}>
      <progress className="import-progress" aria-label={phase} value={progress?.share} />
    </Panel>
  );
}

export const ImportDone = ({ name, report }: { name: string; report: ImportReport }) => (
  <>
    <p className="notice" data-tone="good" role="status">
      <Check />
      {t('{name} is imported.', { name })} <Link href={RESULT_PAGES[report.kind]}>{t('See the result')}</Link>
      <Link href="/admin/import">{t('Past imports')}</Link>
    </p>
    <ImportCounts report={report} />
  </>
);
