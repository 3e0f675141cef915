import type { LiveSnapshot } from '../../schema/api/analytics-live.js';
import { Legend, TimeChart, type Series } from '../charts/time-chart.js';
import { bucketStarts, byStart, shopTime } from '../i18n/calendar.js';
import { formatTime } from '../i18n/format.js';
import { t } from '../i18n/translate.js';
import { Empty } from '../ui/loaded.js';
import { Panel } from '../ui/panel.js';

export function IntakeChart({ snapshot }: { snapshot: LiveSnapshot }) {
  const title = t('Intake by minute');
  return (
    <Panel title={title} className="screen-chart" tools={<span className="muted">{t('Last hour')}</span>}>
      {snapshot.lastHour === 0 ? (
        <Empty>{t('No events have arrived in the last hour.')}</Empty>
      ) : (
        <TimeChart
          label={title}
          points={snapshot.intake}
          hasTick={(start) => shopTime(start).minute % 10 === 0}
          series={[{ label: t('Events'), color: 'var(--series-1)', shape: 'bar', value: (minute) => minute.events }]}
          formatTick={formatTime}
        />
      )}
    </Panel>
  );
}

export function DayChart({ snapshot: { streamTime, hours } }: { snapshot: LiveSnapshot }) {
  const now = shopTime(streamTime ?? Date.now());
  const midnight = now.startOf('day');
  const today = byStart(hours.today);
  const before = byStart(hours.before);
  const points = bucketStarts(midnight, midnight.plus({ day: 1 }), 'hour').map((start) => ({ start }));
  const series: Series<{ start: number }>[] = [
    {
      label: t('Day before'),
      color: 'var(--series-before)',
      shape: 'before',
      value: ({ start }) => before.get(shopTime(start).minus({ day: 1 }).toMillis())?.events ?? 0,
    },
    {
      label: t('Today'),
      color: 'var(--series-1)',
      shape: 'area',
      value: ({ start }) => (start > now.toMillis() ? undefined : (today.get(start)?.events ?? 0)),
    },
  ];
  const title = t('Events by hour');
  return (
    <Panel title={title} className="screen-chart" tools={<Legend series={series.toReversed()} />}>
      <TimeChart
        label={title}
        points={points}
        series={series}
        isLastUnfinished
        hasTick={(start) => shopTime(start).hour % 4 === 0}
        formatTick={formatTime}
      />
    </Panel>
  );
}
