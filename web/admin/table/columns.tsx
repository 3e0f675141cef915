import type { ReactNode } from 'react';
import { shopTime } from '../../i18n/calendar.js';
import { formatMoney, formatNumber, formatPercent, formatRate, type Instant } from '../../i18n/format.js';
import type { CellValue } from '../../../schema/csv.js';

export interface Column<Row> {
  title: string;
  /** What a download holds. A column without it, such as one of buttons, is left out there. */
  value?: (row: Row) => CellValue;
  /** What the page shows, if not the value itself. */
  cell?: (row: Row) => ReactNode;
  isFigure?: boolean;
  isDownloadOnly?: boolean;
  /** Makes the title a button. Only the column that the rows are sorted by has a `direction`. */
  sort?: { direction?: 'ascending' | 'descending'; onSort: () => void };
}

export const figureColumn = <Row,>(
  title: string,
  value: (row: Row) => number | undefined,
  format = formatNumber,
): Column<Row> => ({
  title,
  value,
  isFigure: true,
  cell(row) {
    const figure = value(row);
    return figure === undefined ? '' : format(figure);
  },
});

export const moneyColumn = <Row,>(title: string, value: (row: Row) => number | undefined) =>
  figureColumn(title, value, formatMoney);

export const rateColumn = <Row,>(title: string, parts: (row: Row) => [part: number, whole: number]): Column<Row> => ({
  title,
  isFigure: true,
  cell: (row) => formatRate(...parts(row)),
  value(row) {
    const [part, whole] = parts(row);
    return whole > 0 ? part / whole : undefined;
  },
});

/** A part of a whole, with a bar that is full at `largest`. */
export const shareColumn = <Row,>(title: string, share: (row: Row) => number, largest: number): Column<Row> => ({
  title,
  isFigure: true,
  value: share,
  cell: (row) => (
    <span className="share">
      <i style={{ width: `${(100 * share(row)) / (largest || 1)}%` }} />
      {formatPercent(share(row))}
    </span>
  ),
});

/** A download gives the shop's local time with its offset. */
export const timeColumn = <Row,>(
  title: string,
  time: (row: Row) => Instant,
  format: (time: Instant) => string,
): Column<Row> => ({
  title,
  value: (row) => shopTime(time(row)).toISO({ suppressMilliseconds: true }),
  cell: (row) => <span className="clipped figure">{format(time(row))}</span>,
});
