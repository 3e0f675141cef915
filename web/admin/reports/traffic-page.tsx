import type { Breakdown } from '../../../schema/api/analytics.js';
import { changeQuery, useOption, useParameter } from '../../app/url-state.js';
import type { Unit } from '../../i18n/calendar.js';
import { t } from '../../i18n/translate.js';
import { keysOf, optionsOf, Segmented, Select } from '../../ui/choices.js';
import { Panel } from '../../ui/panel.js';
import { Page } from '../frame/page.js';
import { RangePicker } from '../frame/range-picker.js';
import { useRange, useReport } from '../frame/range.js';
import { figureColumn, timeColumn } from '../table/columns.js';
import { TablePanel } from '../table/table-panel.js';
import { bucketFormats, UNITS } from './buckets.js';
import { TRAFFIC_FIGURES } from './figures.js';
import { TrafficChart } from './traffic-chart.js';
import { isQuiet, useTraffic, type TrafficPoint } from './use-traffic.js';

/** The longest range that each unit is offered for: a chart has no room for more points. */
const MOST_DAYS: Record<Unit, number> = { minute: 1, hour: 31, day: 1100, month: Infinity };

export function TrafficPage() {
  const range = useRange();
  const units = keysOf(UNITS).filter((unit) => range.days <= MOST_DAYS[unit]);
  const [by] = useOption(
    'by',
    units,
    units.find((unit) => unit !== 'minute')!,
  );
  const [figure, setFigure] = useOption('figure', keysOf(TRAFFIC_FIGURES), 'events');
  const traffic = useTraffic(range, by, useParameter('channel'));

  /** A unit too fine for the range narrows the range to its last days. */
  function chooseUnit(unit: Unit) {
    if (units.includes(unit)) return changeQuery({ by: unit });
    const dayBefore = (days: number) => range.to.minus({ days }).toISODate()!;
    changeQuery({ by: unit, range: undefined, from: dayBefore(MOST_DAYS[unit]), to: dayBefore(1) });
  }

  return (
    <Page
      title={t('Traffic')}
      tools={
        <>
          <ChannelPicker />
          <RangePicker />
        </>
      }
    >
      <Panel
        title={t(TRAFFIC_FIGURES[figure])}
        tools={
          <>
            <Segmented label={t('Figure')} options={optionsOf(TRAFFIC_FIGURES)} value={figure} onChange={setFigure} />
            <Segmented label={t('Unit of time')} options={optionsOf(UNITS)} value={by} onChange={chooseUnit} />
          </>
        }
      >
        <TrafficChart from={traffic} by={by} figure={figure} />
      </Panel>
      <TablePanel
        title={t('Traffic')}
        empty={t('No events in this range.')}
        from={traffic}
        rows={traffic.data && !isQuiet(traffic.data) ? traffic.data.toReversed() : []}
        columns={[
          timeColumn(t(UNITS[by]), (point: TrafficPoint) => point.start, bucketFormats(by).formatStart),
          ...optionsOf(TRAFFIC_FIGURES).map(([name, title]) =>
            figureColumn(title, (point: TrafficPoint) => point[name]),
          ),
        ]}
      />
    </Page>
  );
}

function ChannelPicker() {
  const chosen = useParameter('channel') ?? '';
  const leading = useReport<Breakdown>('breakdown', { by: 'channel' }).data?.items.map(({ value }) => value) ?? [];
  const options = [...new Set(['', ...leading, chosen])].map((name) => [name, name || t('All channels')] as const);
  return (
    <Select label={t('Channel')} options={options} value={chosen} onChange={(channel) => changeQuery({ channel })} />
  );
}
