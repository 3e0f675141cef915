import type { Breakdown, BreakdownItem } from '../../../schema/api/analytics.js';
import { changeQuery, useParameter } from '../../app/url-state.js';
import { fieldName } from '../../i18n/terms.js';
import { t } from '../../i18n/translate.js';
import { Segmented } from '../../ui/choices.js';
import { Page } from '../frame/page.js';
import { RangePicker } from '../frame/range-picker.js';
import { useReport } from '../frame/range.js';
import { shareColumn } from '../table/columns.js';
import { TablePanel } from '../table/table-panel.js';
import { activityColumns } from './figures.js';
import { allEvents, useFields } from './leaders.js';

const MOST_VALUES = 1000;

function rowsOf({ items, other, none }: Breakdown): BreakdownItem[] {
  const rest = [
    { ...other, value: t('(all others)') },
    { ...none, value: t('(not given)') },
  ];
  return [...items, ...rest.filter((row) => row.events > 0)];
}

export function BreakdownsPage() {
  const by = useParameter('field') ?? 'category';
  const breakdown = useReport<Breakdown>('breakdown', { by, limit: MOST_VALUES });
  const total = breakdown.data ? allEvents(breakdown.data) : 0;
  const rows = breakdown.data ? rowsOf(breakdown.data) : [];
  const shareOf = (row: BreakdownItem) => row.events / total;
  const cutAt = breakdown.data?.cutAt;
  return (
    <Page title={t('Breakdowns')} tools={<RangePicker />}>
      <div className="row">
        <Segmented
          label={t('Field')}
          options={useFields().map((field) => [field, fieldName(field)] as const)}
          value={by}
          onChange={(field) => changeQuery({ field })}
        />
      </div>
      <TablePanel<BreakdownItem>
        title={fieldName(by)}
        hint={
          cutAt
            ? t('This field has too many values to list. Those with under {count} events are among the others.', {
                count: cutAt,
              })
            : undefined
        }
        empty={t('No events in this range.')}
        from={breakdown}
        rows={rows}
        firstRows={50}
        columns={[
          { title: fieldName(by), value: (row) => row.value },
          shareColumn(t('Share of events'), shareOf, Math.max(...rows.map(shareOf))),
          ...activityColumns(),
        ]}
      />
    </Page>
  );
}
