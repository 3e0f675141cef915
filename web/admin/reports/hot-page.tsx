import type { HotValues } from '../../../schema/api/analytics.js';
import type { HotReply } from '../../../schema/api/stats.js';
import { useApi } from '../../api/queries.js';
import { site } from '../../api/site.js';
import { changeQuery, useOption, useParameter } from '../../app/url-state.js';
import { fromLocalInput, toLocalInput } from '../../i18n/calendar.js';
import { formatDateTime } from '../../i18n/format.js';
import { fieldName } from '../../i18n/terms.js';
import { t } from '../../i18n/translate.js';
import { RankChange } from '../../ui/change.js';
import { Segmented } from '../../ui/choices.js';
import { productColumns } from '../explore/record-columns.js';
import { DateInput } from '../frame/date-input.js';
import { Page } from '../frame/page.js';
import { REPORT_REFRESH, useRange } from '../frame/range.js';
import { figureColumn, moneyColumn } from '../table/columns.js';
import { TablePanel } from '../table/table-panel.js';

const PLACES = 100;

type Ranked<Reply extends { items: unknown[] }> = Reply['items'][number] & { rank: number };

const ranked = <Item,>({ items }: { items: Item[] }) => items.map((item, index) => ({ ...item, rank: index + 1 }));

const rankColumn = { title: '#', value: (row: { rank: number }) => row.rank };

const spanOf = (window?: { start: string; end: string }) =>
  window && `${formatDateTime(window.start)} – ${formatDateTime(window.end)}`;

export function HotPage() {
  const { hotWindows } = site();
  const [window, setWindow] = useOption('window', hotWindows, hotWindows[0]!);
  const at = fromLocalInput(useParameter('at'));
  const { now } = useRange();
  const hot = useApi<HotReply>('/v1/hot', { window, at, limit: PLACES }, REPORT_REFRESH);
  const moment = (
    <>
      <DateInput
        type="datetime-local"
        label={t('Moment')}
        value={toLocalInput(at ?? now.toMillis())}
        onPick={(text) => changeQuery({ at: text }, { replace: true })}
      />
      <button type="button" className="button" disabled={!at} onClick={() => changeQuery({ at: undefined })}>
        {t('Latest')}
      </button>
    </>
  );
  return (
    <Page title={t('Hot lists')} hint={t('Plain counts of events, for now or for any past moment.')} tools={moment}>
      <div className="columns paired">
        <TablePanel<Ranked<HotReply>>
          title={t('Hot products')}
          hint={spanOf(hot.data)}
          empty={t('No events in this window.')}
          tools={
            <Segmented
              label={t('Window')}
              options={hotWindows.map((name) => [name, name] as const)}
              value={window}
              onChange={setWindow}
            />
          }
          from={hot}
          rows={hot.data && ranked(hot.data)}
          columns={[rankColumn, ...productColumns(), figureColumn(t('Events'), (row) => row.score)]}
        />
        <div className="stack">
          <HotValuesPanel title={t('Hot channels')} by="channel" at={at} />
          <HotValuesPanel title={t('Hot categories')} by="category" at={at} />
        </div>
      </div>
    </Page>
  );
}

function HotValuesPanel({ title, by, at }: { title: string; by: 'channel' | 'category'; at: string | undefined }) {
  const hot = useApi<HotValues>('/v1/analytics/hot', { by, at, limit: PLACES }, REPORT_REFRESH);
  return (
    <TablePanel<Ranked<HotValues>>
      title={title}
      hint={spanOf(hot.data)}
      empty={t('No event in this window has this field.')}
      from={hot}
      rows={hot.data && ranked(hot.data)}
      firstRows={10}
      columns={[
        rankColumn,
        { title: fieldName(by), value: (row) => row.value },
        { title: t('Change'), cell: (row) => <RankChange rank={row.rank} previousRank={row.previousRank} /> },
        figureColumn(t('Events'), (row) => row.events),
        moneyColumn(t('Revenue'), (row) => row.revenue),
      ]}
    />
  );
}
