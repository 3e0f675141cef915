import type { Estimate } from '../../../schema/api/analytics-experiments.js';
import './interval-plot.css';

interface IntervalPlotProps {
  difference: Estimate;
  /** The distance from zero to either edge, shared by the arms of one test. */
  reach: number;
  tone: string | undefined;
}

/** A difference and its interval around the line of no difference. The figures stand beside it as text. */
export function IntervalPlot({ difference: { value, interval }, reach, tone }: IntervalPlotProps) {
  const percent = (at: number) => 50 + (48 * at) / (reach || 1);
  return (
    <div className="interval-plot" data-tone={tone} aria-hidden>
      {interval && <i style={{ left: `${percent(interval.low)}%`, right: `${100 - percent(interval.high)}%` }} />}
      <b style={{ left: `${percent(value)}%` }} />
    </div>
  );
}
