import type { Headline, Overview } from '../../../schema/api/analytics.js';
import { useStats } from '../../api/stream-time.js';
import { useOption } from '../../app/url-state.js';
import { TimeChart } from '../../charts/time-chart.js';
import { formatDays, formatMoney, formatNumber, formatRoundMoney } from '../../i18n/format.js';
import { t, type Phrase } from '../../i18n/translate.js';
import { keysOf, optionsOf } from '../../ui/choices.js';
import { FirstEvent } from '../../ui/first-event.js';
import { Empty, Loaded } from '../../ui/loaded.js';
import { Panel } from '../../ui/panel.js';
import { Tile, Tiles } from '../../ui/tiles.js';
import { Page } from '../frame/page.js';
import { RangePicker } from '../frame/range-picker.js';
import { useRange, useReport } from '../frame/range.js';
import { HealthHint } from '../health/health-hint.js';
import { figureColumn, timeColumn } from '../table/columns.js';
import { DownloadButton } from '../table/download-button.js';
import { bucketFormats, seriesUnit, UNITS } from './buckets.js';
import { Comparison } from './comparison.js';
import { TRAFFIC_FIGURES, type TrafficFigure } from './figures.js';
import { FunnelPanel } from './funnel-panel.js';
import { ContextLeaders, Leaders } from './leaders.js';
import { RevenueNotices } from './revenue-notices.js';
import { TrafficChart } from './traffic-chart.js';
import { useTraffic } from './use-traffic.js';

const FIGURES = {
  ...TRAFFIC_FIGURES,
  orders: 'Orders',
  revenue: 'Revenue',
  averageOrderValue: 'Average order value',
} satisfies Partial<Record<keyof Headline, Phrase>>;
type Figure = keyof typeof FIGURES;
type Point = Overview['items'][number];

const isMoney = (figure: Figure) => figure === 'revenue' || figure === 'averageOrderValue';
const isOfTraffic = (figure: Figure): figure is TrafficFigure => figure in TRAFFIC_FIGURES;

export function OverviewPage() {
  const overview = useReport<Overview>('overview', { by: seriesUnit(useRange().days) });
  const [figure, setFigure] = useOption('figure', keysOf(FIGURES), 'uv');
  return (
    <Page title={t('Overview')} tools={<RangePicker />}>
      {useStats().data?.events === 0 && <FirstEvent />}
      <HealthHint />
      <Loaded from={overview} isEmpty={() => false}>
        {(reply) => (
          <div className="stack">
            <Tiles>
              {optionsOf(FIGURES).map(([name, label]) => (
                <Tile
                  key={name}
                  label={label}
                  value={reply.current[name]}
                  before={reply.before[name]}
                  format={isMoney(name) ? formatRoundMoney : formatNumber}
                  isChosen={name === figure}
                  onChoose={() => setFigure(name)}
                />
              ))}
            </Tiles>
            <Comparison before={reply.before} />
            <RevenueNotices {...reply} />
            <Trend overview={reply} figure={figure} />
          </div>
        )}
      </Loaded>
      <div className="columns paired">
        <Leaders title={t('Ways in')} fields={['source', 'channel']} />
        <Leaders title={t('Categories')} fields={['category']} />
        <ContextLeaders />
        <FunnelPanel />
      </div>
    </Page>
  );
}

function Trend({ overview: { from, to, by, items, current }, figure }: { overview: Overview; figure: Figure }) {
  const label = t(FIGURES[figure]);
  const formats = bucketFormats(by);
  const range = useRange();
  const isTraffic = isOfTraffic(figure);
  const columns = [
    timeColumn(t(UNITS[by]), (point: Point) => point.start, formats.formatStart),
    ...optionsOf(FIGURES).map(([name, title]) => figureColumn(title, (point: Point) => point[name] ?? undefined)),
  ];
  return (
    <Panel
      title={label}
      hint={formatDays(from, to)}
      tools={<DownloadButton name={t('Overview')} columns={columns} rows={items} />}
    >
      {current.events === 0 ? (
        <Empty>{t('No events in this range.')}</Empty>
      ) : range.days === 1 && isTraffic ? (
        <HourlyTrend figure={figure} />
      ) : (
        <TimeChart
          label={label}
          points={items}
          isLastUnfinished={range.to > range.now}
          series={[
            {
              label,
              color: 'var(--series-1)',
              shape: isTraffic ? 'area' : 'bar',
              value: (point) => point[figure] ?? undefined,
            },
          ]}
          formatValue={isMoney(figure) ? formatMoney : formatNumber}
          {...formats}
        />
      )}
    </Panel>
  );
}

const HourlyTrend = ({ figure }: { figure: TrafficFigure }) => (
  <TrafficChart from={useTraffic(useRange(), 'hour')} by="hour" figure={figure} />
);
