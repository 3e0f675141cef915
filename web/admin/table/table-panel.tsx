import type { ReactNode } from 'react';
import { get, withQuery, type Query } from '../../api/http.js';
import { usePages, type List, type Loading } from '../../api/queries.js';
import { t } from '../../i18n/translate.js';
import { Loaded } from '../../ui/loaded.js';
import { Panel } from '../../ui/panel.js';
import { announce } from '../../ui/toasts.js';
import type { Column } from './columns.js';
import { DataTable, PagedTable } from './data-table.js';
import { DownloadButton } from './download-button.js';
import type { Expansion } from './table-row.js';

interface TableProps<Row> {
  title: string;
  hint?: string;
  empty?: string;
  tools?: ReactNode;
  columns: Column<Row>[];
}

/** A table of one reply, with its states and its download. */
export function TablePanel<Row>(
  props: TableProps<Row> & { from: Loading<unknown>; rows: Row[] | undefined; firstRows?: number },
) {
  const { title, hint, empty, tools, columns, from, rows = [], firstRows = 15 } = props;
  const isReady = rows.length > 0 && !from.isPlaceholderData;
  const download = <DownloadButton name={title} columns={columns} rows={isReady ? rows : undefined} />;
  return (
    <Panel
      title={title}
      hint={hint}
      tools={
        <>
          {tools}
          {download}
        </>
      }
    >
      <Loaded from={from} isEmpty={() => rows.length === 0} empty={empty}>
        {() => <DataTable label={title} columns={columns} rows={rows} firstRows={firstRows} />}
      </Loaded>
    </Panel>
  );
}

const MOST_DOWNLOADED = 100_000;

async function readAll<Row>(path: string, query: Query): Promise<Row[]> {
  const rows: Row[] = [];
  let cursor: string | undefined;
  do {
    const page = await get<List<Row>>(withQuery(path, { ...query, cursor }));
    rows.push(...page.items);
    cursor = page.next;
  } while (cursor && rows.length < MOST_DOWNLOADED);
  if (cursor)
    announce(t('The download holds the first {count} rows. “freshet export” writes them all.', { count: rows.length }));
  return rows;
}

interface PagedProps<Row> extends TableProps<Row> {
  path: string;
  query?: Query;
  pageSize?: number;
  /** The greatest `limit` that the route takes. */
  maxLimit?: number;
  expansion?: Expansion<Row>;
}

/** A table of a route that has a cursor. The download follows the cursor, past what the page has shown. */
export function PagedPanel<Row>(props: PagedProps<Row>) {
  const { title, hint, empty, tools, columns, expansion, path, query = {}, pageSize = 25, maxLimit = 10_000 } = props;
  const pages = usePages<List<Row>>(path, { ...query, limit: pageSize });
  const download = (
    <DownloadButton
      name={title}
      columns={columns}
      rows={pages.data?.items.length ? () => readAll<Row>(path, { ...query, limit: maxLimit }) : undefined}
    />
  );
  return (
    <Panel
      title={title}
      hint={hint}
      tools={
        <>
          {tools}
          {download}
        </>
      }
    >
      <PagedTable label={title} from={pages} empty={empty} columns={columns} expansion={expansion} />
    </Panel>
  );
}
