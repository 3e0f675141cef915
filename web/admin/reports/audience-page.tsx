import type { UserFigures, UserReport } from '../../../schema/api/analytics.js';
import { Legend, TimeChart, type Series } from '../../charts/time-chart.js';
import { t, type Phrase } from '../../i18n/translate.js';
import { optionsOf } from '../../ui/choices.js';
import { Loaded } from '../../ui/loaded.js';
import { Panel } from '../../ui/panel.js';
import { Tile, Tiles } from '../../ui/tiles.js';
import { Page } from '../frame/page.js';
import { RangePicker } from '../frame/range-picker.js';
import { useRange, useReport } from '../frame/range.js';
import { figureColumn, timeColumn } from '../table/columns.js';
import { TablePanel } from '../table/table-panel.js';
import { bucketFormats, seriesUnit, UNITS } from './buckets.js';
import { Comparison } from './comparison.js';
import { FunnelPanel } from './funnel-panel.js';

type Point = UserReport['items'][number];

const FIGURES: Record<keyof UserFigures, Phrase> = {
  active: 'Active users',
  newUsers: 'New users',
  returning: 'Returning',
  churned: 'Churned',
  wonBack: 'Won back',
};

const bar = (figure: keyof UserFigures, color: string): Series<Point> => ({
  label: t(FIGURES[figure]),
  color,
  shape: 'bar',
  value: (point) => point[figure],
});

export function AudiencePage() {
  const by = seriesUnit(useRange().days);
  const report = useReport<UserReport>('users', { by });
  const series = [bar('returning', 'var(--series-1)'), bar('newUsers', 'var(--series-2)')];
  const hint =
    report.data &&
    t('A user has churned after {count} days without an event, and is won back by the next.', {
      count: report.data.churnDays,
    });
  return (
    <Page title={t('Audience')} hint={hint} tools={<RangePicker />}>
      {report.data && (
        <Tiles>
          {optionsOf(FIGURES).map(([name, label]) => (
            <Tile
              key={name}
              label={label}
              value={report.data!.current[name]}
              before={report.data!.before[name]}
              lessIsBetter={name === 'churned'}
            />
          ))}
        </Tiles>
      )}
      {report.data && <Comparison />}
      <div className="columns paired">
        <Panel title={t('Active users')} tools={<Legend series={series} />}>
          <Loaded from={report} isEmpty={({ current }) => current.active === 0} empty={t('No events in this range.')}>
            {(reply) => (
              <TimeChart label={t('Active users')} points={reply.items} series={series} {...bucketFormats(reply.by)} />
            )}
          </Loaded>
        </Panel>
        <FunnelPanel />
      </div>
      <TablePanel
        title={t('Audience')}
        empty={t('No events in this range.')}
        from={report}
        rows={report.data?.current.active || report.data?.current.churned ? report.data.items.toReversed() : []}
        columns={[
          timeColumn(t(UNITS[by]), (point: Point) => point.start, bucketFormats(by).formatStart),
          ...optionsOf(FIGURES).map(([name, title]) => figureColumn(title, (point: Point) => point[name])),
        ]}
      />
    </Page>
  );
}
