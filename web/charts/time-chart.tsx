import { useId } from 'react';
import { CartesianGrid, ComposedChart, Tooltip, XAxis, YAxis } from 'recharts';
import { formatCompact, formatNumber, type Instant } from '../i18n/format.js';
import { Marks, type SeriesLook } from './marks.js';
import './time-chart.css';

export interface Series<Point> extends SeriesLook {
  /** Undefined leaves a gap, as for hours that have not come yet. */
  value: (point: Point) => number | undefined;
}

interface TimeChartProps<Point> {
  label: string;
  points: Point[];
  series: Series<Point>[];
  /** The last bucket is still filling, so the line to it is dotted: its fall is no real one. */
  isLastUnfinished?: boolean;
  hasTick?: (start: Instant) => boolean;
  formatTick: (start: Instant) => string;
  formatStart?: (start: Instant) => string;
  formatValue?: (value: number) => string;
}

const FEW_POINTS = 14;
const AXIS = { axisLine: false, tickLine: false, tick: { fill: 'var(--muted)' } };

export function TimeChart<Point extends { start: Instant }>(props: TimeChartProps<Point>) {
  const { label, points, series, isLastUnfinished = false, hasTick } = props;
  const { formatTick, formatStart = formatTick, formatValue = formatNumber } = props;
  const fadeId = useId();
  const rows = points.map((point) => ({ start: point.start, values: series.map(({ value }) => value(point)) }));
  const look = { rows, fadeId, isLastUnfinished, isStacked: series.length > 1 };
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
          ticks={hasTick && points.map(({ start }) => start).filter(hasTick)}
          interval={hasTick || points.length <= FEW_POINTS ? 'preserveStartEnd' : 'equidistantPreserveStart'}
          minTickGap={28}
          tickMargin={8}
        />
        <YAxis
          {...AXIS}
          width="auto"
          niceTicks="snap125"
          tickFormatter={(value) => formatCompact(value)}
          allowDecimals={false}
        />
        <Tooltip
          isAnimationActive={false}
          cursor={{ stroke: 'var(--line-strong)' }}
          content={({ label: start, payload }) =>
            start !== undefined && (
              <div className="chart-tip" role="status">
                <b>{formatStart(start)}</b>
                {payload
                  .filter(({ type }) => type !== 'none')
                  .map(({ name, color, value }) => (
                    <p key={name}>
                      <i style={{ background: color }} />
                      {name} <b className="figure">{formatValue(Number(value))}</b>
                    </p>
                  ))}
              </div>
            )
          }
        />
        {series.map((one, index) => (
          <Marks key={index} series={one} index={index} {...look} />
        ))}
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
