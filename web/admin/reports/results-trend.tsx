import type { ResultFigures, Results } from '../../../schema/api/analytics-results.js';
import type { Loading } from '../../api/queries.js';
import { useOption } from '../../app/url-state.js';
import { TimeChart } from '../../charts/time-chart.js';
import { formatMoney, formatNumber } from '../../i18n/format.js';
import { t, type Phrase } from '../../i18n/translate.js';
import { keysOf, optionsOf, Segmented } from '../../ui/choices.js';
import { Loaded } from '../../ui/loaded.js';
import { Panel } from '../../ui/panel.js';
import { figureColumn, timeColumn } from '../table/columns.js';
import { DownloadButton } from '../table/download-button.js';
import { bucketFormats, UNITS } from './buckets.js';

type Point = Results['series']['items'][number];

const FIGURES: Record<keyof ResultFigures, Phrase> = {
  impressions: 'Impressions',
  clicks: 'Clicks',
  purchases: 'Purchases',
  revenue: 'Credited revenue',
};

const isQuiet = ({ total }: Results) => keysOf(FIGURES).every((figure) => total[figure] === 0);

export function ResultsTrend({ from }: { from: Loading<Results> }) {
  const [figure, setFigure] = useOption('figure', keysOf(FIGURES), 'revenue');
  const title = t('Results over time');
  const label = t(FIGURES[figure]);
  const { by = 'day', items } = from.data?.series ?? {};
  const formats = bucketFormats(by);
  const columns = [
    timeColumn(t(UNITS[by]), (point: Point) => point.start, formats.formatStart),
    ...optionsOf(FIGURES).map(([name, text]) => figureColumn(text, (point: Point) => point[name])),
  ];
  const tools = (
    <>
      <Segmented label={t('Figure')} options={optionsOf(FIGURES)} value={figure} onChange={setFigure} />
      <DownloadButton name={title} columns={columns} rows={from.isPlaceholderData ? undefined : items} />
    </>
  );
  return (
    <Panel title={title} tools={tools}>
      <Loaded from={from} isEmpty={isQuiet}>
        {({ series }) => (
          <TimeChart
            label={label}
            points={series.items}
            series={[{ label, color: 'var(--series-1)', shape: 'bar', value: (point) => point[figure] }]}
            formatValue={figure === 'revenue' ? formatMoney : formatNumber}
            {...formats}
          />
        )}
      </Loaded>
    </Panel>
  );
}
