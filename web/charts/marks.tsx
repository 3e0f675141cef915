import { Area, Bar, Line } from 'recharts';
import type { Instant } from '../i18n/format.js';

export interface SeriesLook {
  label: string;
  color: string;
  /** `bar`s are stacked. `before` is the dashed line of an earlier period. */
  shape: 'area' | 'bar' | 'before';
}

interface Row {
  start: Instant;
  values: (number | undefined)[];
}

interface MarksProps {
  series: SeriesLook;
  /** Its place in each row's `values`. */
  index: number;
  rows: Row[];
  fadeId: string;
  isStacked: boolean;
  isLastUnfinished: boolean;
}

/** What one series draws inside a chart. */
export function Marks({
  series: { label, color, shape },
  index,
  rows,
  fadeId,
  isStacked,
  isLastUnfinished,
}: MarksProps) {
  const marks = { name: label, dataKey: `values.${index}`, isAnimationActive: false };
  if (shape === 'bar') {
    return <Bar {...marks} stackId="all" fill={color} maxBarSize={56} radius={isStacked ? 0 : [3, 3, 0, 0]} />;
  }
  if (shape === 'before') return <Line {...marks} stroke={color} strokeWidth={2} strokeDasharray="5 5" dot={false} />;

  const drawn = rows.filter((row) => row.values[index] !== undefined);
  const stroke = (part: Row[], strokeDasharray?: string) => {
    const starts = new Set(part.map((row) => row.start));
    return (
      <Line
        dataKey={(row: Row) => (starts.has(row.start) ? row.values[index] : undefined)}
        stroke={color}
        strokeWidth={rows.length > 200 ? 1.25 : 2.5}
        strokeLinecap="round"
        strokeLinejoin="round"
        strokeDasharray={strokeDasharray}
        dot={drawn.length === 1 && { r: 4, fill: color, strokeDasharray: 'none' }}
        activeDot={false}
        tooltipType="none"
        isAnimationActive={false}
      />
    );
  };
  return (
    <>
      <Area {...marks} stroke={color} strokeWidth={0} fill={`url(#${fadeId})`} fillOpacity={1} />
      {stroke(isLastUnfinished ? drawn.slice(0, -1) : drawn)}
      {isLastUnfinished && stroke(drawn.slice(-2), '1 6')}
    </>
  );
}
