import { useId } from 'react';
import { Area, Bar, CartesianGrid, ComposedChart, Tooltip, XAxis, YAxis } from 'recharts';
import { formatCompact, formatNumber, type Instant } from '../i18n/format.js';
import './time-chart.css';

export interface Series<Point> {
  label: string;
  color: string;
  /** `bar`s are stacked. `before` is the dashed line of an earlier period. */
  shape: 'area' | 'bar' | 'before';
  /** Undefined leaves a gap, as for hours that have not come yet. */
  value: (point: Point) => number | undefined;
}

interface TimeChartProps<Point> {
  label: string;
  points: Point[];
  series: Series<Point>[];
  formatTick: (start: Instant) => string;
  formatStart?: (start: Instant) => string;
  formatValue?: (value: number) => string;
}

const AXIS = { axisLine: false, tickLine: false, tick: { fill: 'var(--muted)' } };

export function TimeChart<Point extends { start: Instant }>(props: TimeChartProps<Point>) {
  const { label, points, series, formatTick, formatStart = formatTick, formatValue = formatNumber } = props;
  const fadeId = useId();
  const rows = points.map((point) => ({ start: point.start, ...series.map(({ value }) => value(point)) }));
  const isLone = (index: number) => points.filter((point) => series[index]!.value(point) !== undefined).length === 1;
  return (
    <div className="time-chart">
      <ComposedChart responsive data={rows} aria-label={label} margin={{ top: 12, right: 8 }} barCategoryGap="14%">
        <defs>
          <linearGradient id={fadeId} x2="0" y2="1">
            <stop stopColor="var(--series-1)" stopOpacity={0.28} />
            <stop offset="1" stopColor="var(--series-1)" stopOpacity={0.02} />
          </linearGradient>
        </defs>
        <CartesianGrid vertical={false} stroke="var(--line)" />
        <XAxis
          {...AXIS}
          dataKey="start"
          tickFormatter={(start) => formatTick(start)}
          interval="equidistantPreserveStart"
          minTickGap={28}
          tickMargin={8}
        />
        <YAxis {...AXIS} width="auto" tickFormatter={(value) => formatCompact(value)} allowDecimals={false} />
        <Tooltip
          isAnimationActive={false}
          cursor={{ stroke: 'var(--line-strong)' }}
          content={({ label: start, payload }) =>
            start !== undefined && (
              <div className="chart-tip" role="status">
                <b>{formatStart(start)}</b>
                {payload.map(({ name, color, value }) => (
                  <p key={name}>
                    <i style={{ background: color }} />
                    {name} <b className="figure">{formatValue(Number(value))}</b>
                  </p>
                ))}
              </div>
            )
          }
        />
        {series.map(({ label: name, color, shape }, index) => {
          const common = { name, dataKey: String(index), isAnimationActive: false };
          if (shape === 'bar') {
            return (
              <Bar
                key={name}
                {...common}
                stackId="all"
                fill={color}
                maxBarSize={56}
                radius={series.length > 1 ? 0 : [3, 3, 0, 0]}
              />
            );
          }
          const look =
            shape === 'area'
              ? { fill: `url(#${fadeId})`, strokeWidth: 2.5 }
              : { fill: 'none', strokeWidth: 2, strokeDasharray: '4 5' };
          return (
            <Area
              key={name}
              {...common}
              {...look}
              type="monotone"
              stroke={color}
              fillOpacity={1}
              dot={isLone(index) && { r: 4, fill: color }}
            />
          );
        })}
      </ComposedChart>
    </div>
  );
}

export const Legend = ({ series }: { series: { label: string; color: string }[] }) => (
  <ul className="legend">
    {series.map(({ label, color }) => (
      <li key={label}>
        <i style={{ background: color }} />
        {label}
      </li>
    ))}
  </ul>
);
