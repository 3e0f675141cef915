import { useMutation } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import { t } from '../../i18n/translate.js';
import { announceFailure } from '../../ui/toasts.js';
import type { Column } from './columns.js';
import { toCsv } from '../../../schema/csv.js';

const KEEP_FILE_MS = 60_000;

function save(name: string, csv: BlobPart): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([csv], { type: 'text/csv' }));
  link.download = `freshet-${name.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '-')}.csv`;
  link.click();
  setTimeout(URL.revokeObjectURL, KEEP_FILE_MS, link.href);
}

/** `read` is undefined while there is nothing to download. */
export function CsvButton({ name, read }: { name: string; read: (() => Promise<BlobPart>) | undefined }) {
  const { mutate, isPending } = useMutation({
    mutationFn: async () => save(name, await read!()),
    onError: announceFailure,
  });
  return (
    <button
      type="button"
      className="button quiet"
      aria-label={t('Download {name} as CSV', { name })}
      disabled={!read || isPending}
      onClick={() => mutate()}
    >
      <Download />
      CSV
    </button>
  );
}

interface DownloadProps<Row> {
  name: string;
  columns: Column<Row>[];
  /** Undefined while there is nothing to download. */
  rows: Row[] | (() => Promise<Row[]>) | undefined;
}

async function tableCsv<Row>({ columns, rows = [] }: DownloadProps<Row>): Promise<string> {
  const kept = columns.filter((column) => column.value);
  const all = Array.isArray(rows) ? rows : await rows();
  return toCsv([kept.map(({ title }) => title), ...all.map((row) => kept.map(({ value }) => value!(row)))]);
}

export const DownloadButton = <Row,>(props: DownloadProps<Row>) => (
  <CsvButton name={props.name} read={props.rows && (() => tableCsv(props))} />
);
