import { useState } from 'react';
import { Link } from 'wouter';
import type { Breakdown, BreakdownFields } from '../../../schema/api/analytics.js';
import { useApi } from '../../api/queries.js';
import { hrefWith } from '../../app/url-state.js';
import { formatNumber, formatRate } from '../../i18n/format.js';
import { fieldName } from '../../i18n/terms.js';
import { t } from '../../i18n/translate.js';
import { BarList } from '../../ui/bar-list.js';
import { Segmented } from '../../ui/choices.js';
import { Loaded } from '../../ui/loaded.js';
import { Panel } from '../../ui/panel.js';
import { useReport } from '../frame/range.js';

export const BUILT_IN_FIELDS = ['channel', 'source', 'category'];
const SHOWN = 7;

export const useFields = (): string[] => useApi<BreakdownFields>('/v1/analytics/fields').data?.items ?? BUILT_IN_FIELDS;

export const allEvents = ({ items, other, none }: Breakdown): number =>
  items.reduce((sum, item) => sum + item.events, other.events + none.events);

/** The leading values of one of a few fields. */
export function Leaders({ title, fields, first = fields[0]! }: { title: string; fields: string[]; first?: string }) {
  const [by, setBy] = useState(first);
  const breakdown = useReport<Breakdown>('breakdown', { by, limit: SHOWN });
  const options = fields.map((field) => [field, fieldName(field)] as const);
  return (
    <Panel
      title={title}
      className="leaders"
      tools={fields.length > 1 && <Segmented label={t('Field')} options={options} value={by} onChange={setBy} />}
    >
      <Loaded from={breakdown} empty={t('No event in this range has this field.')}>
        {(reply) => (
          <>
            <BarList
              bars={reply.items.map(({ value, events }) => ({
                key: value,
                label: value,
                value: events,
                text: formatNumber(events),
                note: formatRate(events, allEvents(reply)),
              }))}
            />
            <p className="muted leaders-foot">
              <Link href={hrefWith({ field: by, figure: undefined }, '/admin/breakdowns')}>{t('See all')}</Link>
              {t('Events')}
            </p>
          </>
        )}
      </Loaded>
    </Panel>
  );
}

export function ContextLeaders() {
  const fields = useFields().filter((field) => !BUILT_IN_FIELDS.includes(field));
  return (
    fields.length > 0 && (
      <Leaders title={t('Context')} fields={fields} first={fields.find((field) => field === 'city')} />
    )
  );
}
