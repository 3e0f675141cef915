import type { ReactNode } from 'react';
import './bar-list.css';

export interface Bar {
  key: string;
  label: ReactNode;
  value: number;
  text: string;
  note?: string;
}

/** A ranked list whose rows are shaded in proportion to the largest. */
export function BarList({ bars }: { bars: Bar[] }) {
  const largest = Math.max(...bars.map(({ value }) => value), Number.MIN_VALUE);
  return (
    <ol className="bar-list">
      {bars.map(({ key, label, value, text, note }) => (
        <li key={key}>
          <div>
            <i style={{ width: `${(100 * Math.max(value, 0)) / largest}%` }} />
            <span className="clipped">{label}</span>
          </div>
          <b className="figure">{text}</b>
          {note && <span className="figure muted">{note}</span>}
        </li>
      ))}
    </ol>
  );
}
