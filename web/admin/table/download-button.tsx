import { useMutation } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import { t } from '../../i18n/translate.js';
import { announceFailure } from '../../ui/toasts.js';
import type { Column } from './columns.js';
import { toCsv } from '../../../schema/csv.js';

interface DownloadProps<Row> {
  name: string;
  columns: Column<Row>[];
  /** Undefined while there is nothing to download. */
  rows: Row[] | (() => Promise<Row[]>) | undefined;
}

const KEEP_FILE_MS = 60_000;

async function download<Row>({ name, columns, rows = [] }: DownloadProps<Row>): Promise<void> {
  const kept = columns.filter((column) => column.value);
  const all = Array.isArray(rows) ? rows : await rows();
  const csv = toCsv([kept.map(({ title }) => title), ...all.map((row) => kept.map(({ value }) => value!(row)))]);
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([csv], { type: 'text/csv' }));
  link.download = `freshet-${name.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '-')}.csv`;
  link.click();
  setTimeout(URL.revokeObjectURL, KEEP_FILE_MS, link.href);
}

export function DownloadButton<Row>(props: DownloadProps<Row>) {
  const { mutate, isPending } = useMutation({ mutationFn: () => download(props), onError: announceFailure });
  return (
    <button
      type="button"
      className="button quiet"
      aria-label={t('Download {name} as CSV', { name: props.name })}
      disabled={!props.rows || isPending}
      onClick={() => mutate()}
    >
      <Download />
      CSV
    </button>
  );
}
