import { ArrowDown, ArrowUp } from 'lucide-react';
import { useState } from 'react';
import type { List, Paging } from '../../api/queries.js';
import { t } from '../../i18n/translate.js';
import { Loaded } from '../../ui/loaded.js';
import type { Column } from './columns.js';
import { TableRow, type Expansion } from './table-row.js';
import './data-table.css';

interface DataTableProps<Row> {
  label: string;
  columns: Column<Row>[];
  rows: Row[];
  /** Shows this many rows at first, and more on request. */
  firstRows?: number;
  expansion?: Expansion<Row>;
}

const MORE_ROWS = 100;

export function DataTable<Row>({ label, columns, rows, firstRows = Infinity, expansion }: DataTableProps<Row>) {
  const [limit, setLimit] = useState(firstRows);
  const shown = columns.filter((column) => !column.isDownloadOnly);
  return (
    <>
      <div className="data-table" role="group" aria-label={label} tabIndex={0}>
        <table>
          <thead>
            <tr>
              {shown.map(({ title, isFigure, sort }, index) => (
                <th key={index} scope="col" data-figure={isFigure} aria-sort={sort?.direction}>
                  {sort ? (
                    <button type="button" onClick={sort.onSort}>
                      {sort.direction === 'ascending' ? <ArrowUp /> : <ArrowDown />}
                      {title}
                    </button>
                  ) : (
                    title
                  )}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, limit).map((row, position) => (
              <TableRow key={position} row={row} columns={shown} expansion={expansion} />
            ))}
          </tbody>
        </table>
      </div>
      {rows.length > limit && <MoreButton onClick={() => setLimit(limit + MORE_ROWS)} />}
    </>
  );
}

type PagedTableProps<Row> = Omit<DataTableProps<Row>, 'rows'> & { from: Paging<List<Row>>; empty?: string };

export const PagedTable = <Row,>({ from, empty, ...table }: PagedTableProps<Row>) => (
  <Loaded from={from} empty={empty}>
    {({ items }) => (
      <>
        <DataTable {...table} rows={items} />
        {from.hasNextPage && <MoreButton isBusy={from.isFetchingNextPage} onClick={() => from.fetchNextPage()} />}
      </>
    )}
  </Loaded>
);

const MoreButton = ({ isBusy, onClick }: { isBusy?: boolean; onClick: () => void }) => (
  <button type="button" className="button more" aria-busy={isBusy} onClick={() => isBusy || onClick()}>
    {isBusy ? t('Loading') : t('Show more')}
  </button>
);
