import type { ReactNode } from 'react';
import { formatNumber } from '../i18n/format.js';
import { t } from '../i18n/translate.js';
import { Change } from './change.js';
import './tiles.css';

export const Tiles = ({ children }: { children: ReactNode }) => <div className="tiles">{children}</div>;

interface TileProps {
  label: string;
  /** Null is a rate or a mean of nothing, and shows as a dash. */
  value: number | null;
  before?: number | null;
  note?: string;
  format?: (value: number) => string;
  lessIsBetter?: boolean;
  /** With these, the tile is a button that chooses what the chart shows. */
  isChosen?: boolean;
  onChoose?: () => void;
}

export function Tile({
  label,
  value,
  before,
  note,
  format = formatNumber,
  lessIsBetter,
  isChosen,
  onChoose,
}: TileProps) {
  const content = (
    <>
      <span>{label}</span>
      <b className="figure">{value === null ? '–' : format(value)}</b>
      <small>
        {value !== null && before != null && <Change now={value} before={before} lessIsBetter={lessIsBetter} />}
        {note ?? (before != null && t('was {value}', { value: format(before) }))}
      </small>
    </>
  );
  if (!onChoose) return <div className="tile">{content}</div>;
  return (
    <button type="button" className="tile" aria-pressed={isChosen} onClick={onChoose}>
      {content}
    </button>
  );
}
