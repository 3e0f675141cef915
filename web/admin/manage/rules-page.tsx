import { Plus } from 'lucide-react';
import { useState } from 'react';
import type { Rule } from '../../../schema/api/rules.js';
import { route, send } from '../../api/http.js';
import { useApi, type List } from '../../api/queries.js';
import { formatDateTime } from '../../i18n/format.js';
import { fieldName } from '../../i18n/terms.js';
import { t } from '../../i18n/translate.js';
import { ProductCell } from '../explore/record-columns.js';
import { ConfirmedButton } from '../frame/confirmed-button.js';
import { Page } from '../frame/page.js';
import type { Column } from '../table/columns.js';
import { TablePanel } from '../table/table-panel.js';
import { EFFECTS, RuleForm, type RuleDraft } from './rule-form.js';

function effectText({ effect, position, factor }: Rule): string {
  const amount = effect === 'pin' ? position && `#${position}` : factor && `×${factor}`;
  return [t(EFFECTS[effect]), amount].filter(Boolean).join(' ');
}

const targetText = ({ productId, attribute = '', value }: Rule) => productId ?? `${fieldName(attribute)}: ${value}`;

function periodText({ from, to }: Rule): string {
  if (from && to) return `${formatDateTime(from)} – ${formatDateTime(to)}`;
  if (from) return t('From {time}', { time: formatDateTime(from) });
  return to ? t('Until {time}', { time: formatDateTime(to) }) : t('Always');
}

const ruleColumns = (edit: (rule: Rule) => void): Column<Rule>[] => [
  {
    title: t('Effect'),
    value: effectText,
    cell: (rule) => (
      <span className="badge" data-tone={rule.effect === 'pin' || rule.effect === 'boost' ? 'good' : 'bad'}>
        {effectText(rule)}
      </span>
    ),
  },
  {
    title: t('Applies to'),
    value: targetText,
    cell: (rule) =>
      rule.productId ? <ProductCell id={rule.productId} /> : <span className="clipped">{targetText(rule)}</span>,
  },
  { title: t('Name'), value: (rule) => rule.name },
  { title: t('Placement'), value: (rule) => rule.placement ?? t('Every placement') },
  { title: t('In force'), value: periodText },
  {
    title: t('Manage'),
    isFigure: true,
    cell: (rule) => (
      <>
        <button type="button" className="button quiet" onClick={() => edit(rule)}>
          {t('Edit')}
        </button>{' '}
        <ConfirmedButton
          label={t('Delete')}
          question={t('Delete this rule?')}
          change={() => send('DELETE', route`/v1/rules/${rule.id}`)}
        />
      </>
    ),
  },
];

export function RulesPage() {
  const rules = useApi<List<Rule>>('/v1/rules', { limit: 1000 });
  const [editing, setEditing] = useState<RuleDraft>();
  return (
    <Page
      title={t('Shop rules')}
      hint={t('Pin, boost, bury or hide products in every strategy. A rule takes effect on the next request.')}
      tools={
        <button type="button" className="button primary" onClick={() => setEditing({ effect: 'boost' })}>
          <Plus />
          {t('New rule')}
        </button>
      }
    >
      {editing && <RuleForm key={editing.id} initial={editing} onClose={() => setEditing(undefined)} />}
      <TablePanel
        title={t('Rules')}
        empty={t('No rules yet: every list is as its strategy makes it.')}
        from={rules}
        rows={rules.data?.items}
        firstRows={50}
        columns={ruleColumns(setEditing)}
      />
    </Page>
  );
}
