import type { Loading } from '../../api/queries.js';
import { TimeChart } from '../../charts/time-chart.js';
import type { Unit } from '../../i18n/calendar.js';
import { t } from '../../i18n/translate.js';
import { Loaded } from '../../ui/loaded.js';
import { useRange } from '../frame/range.js';
import { bucketFormats } from './buckets.js';
import { TRAFFIC_FIGURES, type TrafficFigure } from './figures.js';
import { isQuiet, type TrafficPoint } from './use-traffic.js';

export function TrafficChart({ from, by, figure }: { from: Loading<TrafficPoint[]>; by: Unit; figure: TrafficFigure }) {
  const label = t(TRAFFIC_FIGURES[figure]);
  const { days, to, now } = useRange();
  const formats = bucketFormats(by, days === 1);
  return (
    <div className="chart-space">
      <Loaded from={from} isEmpty={isQuiet} empty={t('No events in this range.')}>
        {(points) => (
          <TimeChart
            label={label}
            points={points}
            isLastUnfinished={to > now}
            series={[
              {
                label,
                color: 'var(--series-1)',
                shape: by === 'month' ? 'bar' : 'area',
                value: (point) => point[figure],
              },
            ]}
            {...formats}
          />
        )}
      </Loaded>
    </div>
  );
}
