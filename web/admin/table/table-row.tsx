import { ChevronRight } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Column } from './columns.js';

/** What a row opens to: more rows in the same columns, or a detail as wide as the table. */
export interface Expansion<Row> {
  /** The name of the row's button. It also tells the row from another that takes its place. */
  label: (row: Row) => string;
  subRows?: (row: Row) => Row[];
  detail?: (row: Row) => ReactNode;
}

interface RowProps<Row> {
  row: Row;
  columns: Column<Row>[];
  expansion?: Expansion<Row>;
}

function Cells<Row>({ row, columns, toggle }: RowProps<Row> & { toggle?: ReactNode }) {
  return columns.map(({ cell, value, isFigure }, index) => {
    const content = cell ? cell(row) : <span className="clipped">{value?.(row)}</span>;
    return (
      <td key={index} data-figure={isFigure}>
        {toggle && index === 0 ? (
          <div className="expander">
            {toggle}
            {content}
          </div>
        ) : (
          content
        )}
      </td>
    );
  });
}

export function TableRow<Row>({ row, columns, expansion }: RowProps<Row>) {
  const [opened, setOpened] = useState<string>();
  const label = expansion?.label(row);
  const subRows = expansion?.subRows?.(row) ?? [];
  const isOpen = label !== undefined && opened === label;
  const toggle =
    expansion?.detail || subRows.length > 0 ? (
      <button
        type="button"
        className="icon-button"
        aria-label={label}
        aria-expanded={isOpen}
        onClick={() => setOpened(isOpen ? undefined : label)}
      >
        <ChevronRight />
      </button>
    ) : (
      expansion && <span />
    );
  return (
    <>
      <tr>
        <Cells row={row} columns={columns} toggle={toggle} />
      </tr>
      {isOpen &&
        subRows.map((subRow, position) => (
          <tr key={position} className="sub-row">
            <Cells row={subRow} columns={columns} toggle={<span />} />
          </tr>
        ))}
      {isOpen && expansion?.detail && (
        <tr className="detail-row">
          <td colSpan={columns.length}>{expansion.detail(row)}</td>
        </tr>
      )}
    </>
  );
}
