import { useState } from 'react';
import { t } from '../../i18n/translate.js';
import type { Column } from './columns.js';
import './data-table.css';

interface DataTableProps<Row> {
  label: string;
  columns: Column<Row>[];
  rows: Row[];
  /** Shows this many rows at first, and more on request. */
  firstRows?: number;
}

const MORE_ROWS = 100;

export function DataTable<Row>({ label, columns, rows, firstRows = Infinity }: DataTableProps<Row>) {
  const [limit, setLimit] = useState(firstRows);
  const shown = columns.filter((column) => !column.isDownloadOnly);
  return (
    <>
      <div className="data-table" role="group" aria-label={label} tabIndex={0}>
        <table>
          <thead>
            <tr>
              {shown.map(({ title, isFigure }, index) => (
                <th key={index} scope="col" data-figure={isFigure}>
                  {title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, limit).map((row, position) => (
              <tr key={position}>
                {shown.map(({ cell, value, isFigure }, index) => (
                  <td key={index} data-figure={isFigure}>
                    {cell ? cell(row) : <span className="clipped">{value?.(row)}</span>}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {rows.length > limit && <MoreButton onClick={() => setLimit(limit + MORE_ROWS)} />}
    </>
  );
}

export const MoreButton = ({ onClick }: { onClick: () => void }) => (
  <button type="button" className="button more" onClick={onClick}>
    {t('Show more')}
  </button>
);
