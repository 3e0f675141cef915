import type { PlacementResult, ResultFigures, Results } from '../../../schema/api/analytics-results.js';
import { formatPercent, formatRoundMoney } from '../../i18n/format.js';
import { STRATEGIES } from '../../i18n/terms.js';
import { labelOf, t } from '../../i18n/translate.js';
import { Tile, Tiles } from '../../ui/tiles.js';
import { Page } from '../frame/page.js';
import { RangePicker } from '../frame/range-picker.js';
import { useRange, useReport } from '../frame/range.js';
import { figureColumn, moneyColumn, rateColumn, type Column } from '../table/columns.js';
import { TablePanel } from '../table/table-panel.js';
import { seriesUnit } from './buckets.js';
import { Comparison } from './comparison.js';
import { ResultsTrend } from './results-trend.js';

const strategyColumn = <Row extends { strategy: string }>(): Column<Row> => ({
  title: t('Strategy'),
  value: (row) => row.strategy,
  cell: ({ strategy }) => (
    <span className="clipped" title={strategy}>
      {labelOf(STRATEGIES, strategy)}
    </span>
  ),
});

const resultColumns = <Row extends ResultFigures>(): Column<Row>[] => [
  figureColumn(t('Impressions'), (row) => row.impressions),
  figureColumn(t('Clicks'), (row) => row.clicks),
  rateColumn(t('Click rate'), (row) => [row.clicks, row.impressions]),
  figureColumn(t('Purchases'), (row) => row.purchases),
  rateColumn(t('Purchases per click'), (row) => [row.purchases, row.clicks]),
  moneyColumn(t('Revenue'), (row) => row.revenue),
];

function placementRows({ items, other }: Results): PlacementResult[] {
  const hasOther = Object.values(other).some((figure) => figure !== 0);
  return hasOther ? [...items, { ...other, strategy: '', placement: t('(all others)') }] : items;
}

export function ResultsPage() {
  const results = useReport<Results>('results', { limit: 1000, by: seriesUnit(useRange().days) });
  const empty = t(
    'No list was shown or clicked in this range. Report impressions and clicks with the list’s id to see what it earns.',
  );
  const hint =
    results.data &&
    t(
      'A purchase is credited to the last recommendation of that article clicked within {window}. Revenue is net of refunds.',
      { window: results.data.creditWindow },
    );
  return (
    <Page title={t('Results')} hint={hint} tools={<RangePicker />}>
      {results.data && <Totals {...results.data} />}
      {results.data && <Comparison />}
      <ResultsTrend from={results} />
      <TablePanel<Results['strategies'][number]>
        title={t('By strategy')}
        empty={empty}
        from={results}
        rows={results.data?.strategies}
        columns={[strategyColumn(), ...resultColumns()]}
      />
      <TablePanel
        title={t('By placement')}
        from={results}
        rows={results.data && placementRows(results.data)}
        columns={[
          { title: t('Placement'), value: (row) => row.placement ?? t('(not given)') },
          strategyColumn(),
          ...resultColumns(),
        ]}
      />
    </Page>
  );
}

const clickRate = ({ clicks, impressions }: ResultFigures) => (impressions > 0 ? clicks / impressions : null);

const Totals = ({ total, before, shopRevenue }: Results) => (
  <Tiles>
    <Tile label={t('Impressions')} value={total.impressions} before={before.impressions} />
    <Tile label={t('Clicks')} value={total.clicks} before={before.clicks} />
    <Tile label={t('Click rate')} value={clickRate(total)} before={clickRate(before)} format={formatPercent} />
    <Tile label={t('Purchases')} value={total.purchases} before={before.purchases} />
    <Tile label={t('Credited revenue')} value={total.revenue} before={before.revenue} format={formatRoundMoney} />
    {shopRevenue > 0 && (
      <Tile
        label={t('Of all revenue')}
        value={total.revenue / shopRevenue}
        format={formatPercent}
        note={formatRoundMoney(shopRevenue)}
      />
    )}
  </Tiles>
);
