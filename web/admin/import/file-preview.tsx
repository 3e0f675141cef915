import { ArrowRight } from 'lucide-react';
import type { FileReport, ImportReport } from '../../../schema/api/imports.js';
import { t } from '../../i18n/translate.js';
import { Panel } from '../../ui/panel.js';
import { DataTable } from '../table/data-table.js';
import { ImportCounts, Notes } from './import-counts.js';

const USE_TONES = { field: 'accent', attribute: 'good', context: undefined, skipped: undefined };

const cellText = (value: unknown) => (value instanceof Object ? JSON.stringify(value) : String(value ?? ''));

export const FilePreview = ({ report }: { report: ImportReport }) => (
  <>
    {report.files.map((file, index) => (
      <Panel key={index} title={report.files.length > 1 ? file.name : t('Preview')} hint={file.format}>
        <ColumnUses columns={file.columns} />
        <Notes notes={file.notes} />
        <DataTable
          label={t('Preview')}
          rows={file.sample}
          columns={[...new Set(file.sample.flatMap(Object.keys))].map((field) => ({
            title: field,
            value: (record: Record<string, unknown>) => cellText(record[field]),
          }))}
        />
      </Panel>
    ))}
    {report.partial && <p className="muted">{t('These figures are for the start of the file only.')}</p>}
    <ImportCounts report={report} />
  </>
);

const ColumnUses = ({ columns }: Pick<FileReport, 'columns'>) => (
  <ul className="row">
    {columns.map(({ header, use, name }, index) => (
      <li key={index} className="badge" data-tone={USE_TONES[use]}>
        <span className="clipped">{header}</span>
        <ArrowRight />
        <span className="clipped">
          {{ field: name, attribute: t('Attribute'), context: t('Context'), skipped: t('Skipped') }[use]}
        </span>
      </li>
    ))}
  </ul>
);
