import { useState } from 'react';
import type { Rule } from '../../../schema/api/rules.js';
import { send } from '../../api/http.js';
import { useChange } from '../../api/queries.js';
import { fromLocalInput, toLocalInput } from '../../i18n/calendar.js';
import { t, type Phrase } from '../../i18n/translate.js';
import { optionsOf } from '../../ui/choices.js';
import { Field, SelectField } from '../../ui/form.js';
import { ProductPicker } from '../../ui/pickers.js';
import { ProductCell } from '../explore/record-columns.js';
import { FormPanel } from '../frame/form-panel.js';

export type RuleDraft = Partial<Rule> & Pick<Rule, 'effect'>;

export const EFFECTS: Record<Rule['effect'], Phrase> = { pin: 'Pin', boost: 'Boost', bury: 'Bury', hide: 'Hide' };
const TARGETS = { product: 'One product', attribute: 'Products with an attribute' } satisfies Record<string, Phrase>;

const textsOf = (rule: RuleDraft) => ({
  name: rule.name ?? '',
  productId: rule.productId ?? '',
  attribute: rule.attribute ?? 'category',
  value: rule.value ?? '',
  position: String(rule.position ?? 1),
  factor: String(rule.factor ?? 2),
  placement: rule.placement ?? '',
  from: rule.from ? toLocalInput(rule.from) : '',
  to: rule.to ? toLocalInput(rule.to) : '',
});

export function RuleForm({ initial, onClose }: { initial: RuleDraft; onClose: () => void }) {
  const [effect, setEffect] = useState(initial.effect);
  const [target, setTarget] = useState<keyof typeof TARGETS>(initial.attribute ? 'attribute' : 'product');
  const [texts, setTexts] = useState(textsOf(initial));
  const bound = (name: keyof typeof texts) => ({
    value: texts[name],
    onText: (text: string) => setTexts({ ...texts, [name]: text }),
  });

  const save = useChange(async () => {
    if (target === 'product' && !texts.productId) throw new Error(t('Choose a product first.'));
    const rule: RuleDraft = {
      id: initial.id,
      name: texts.name || undefined,
      effect,
      ...(target === 'product' ? { productId: texts.productId } : { attribute: texts.attribute, value: texts.value }),
      position: effect === 'pin' ? Number(texts.position) : undefined,
      factor: effect === 'boost' ? Number(texts.factor) : undefined,
      placement: texts.placement || undefined,
      from: fromLocalInput(texts.from),
      to: fromLocalInput(texts.to),
    };
    await send('POST', '/v1/rules', rule);
  });

  return (
    <FormPanel
      title={initial.id ? t('Edit the rule') : t('New rule')}
      action={t('Save the rule')}
      change={save}
      onClose={onClose}
    >
      <div className="fields">
        <Field label={t('Name')} autoFocus maxLength={200} {...bound('name')} />
        <SelectField label={t('Effect')} options={optionsOf(EFFECTS)} value={effect} onChange={setEffect} />
        {effect === 'pin' && (
          <Field label={t('Place in the list')} type="number" required min={1} {...bound('position')} />
        )}
        {effect === 'boost' && (
          <Field
            label={t('Multiply the score by')}
            type="number"
            required
            min={0.001}
            step="any"
            {...bound('factor')}
          />
        )}
      </div>
      <div className="fields">
        <SelectField label={t('Applies to')} options={optionsOf(TARGETS)} value={target} onChange={setTarget} />
        {target === 'product' ? (
          <>
            <ProductPicker label={t('Find a product')} onPick={bound('productId').onText} />
            {texts.productId && <ProductCell id={texts.productId} />}
          </>
        ) : (
          <>
            <Field label={t('Attribute')} required {...bound('attribute')} />
            <Field label={t('Value')} required {...bound('value')} />
          </>
        )}
      </div>
      <div className="fields">
        <Field label={t('Placement')} placeholder={t('Every placement')} {...bound('placement')} />
        <Field label={t('From')} type="datetime-local" {...bound('from')} />
        <Field label={t('Until')} type="datetime-local" {...bound('to')} />
      </div>
    </FormPanel>
  );
}
