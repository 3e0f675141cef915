import { Plus, X } from 'lucide-react';
import { useState } from 'react';
import type { ExperimentInput, MAX_ARMS, Metric } from '../../../schema/api/analytics-experiments.js';
import { send } from '../../api/http.js';
import { useChange } from '../../api/queries.js';
import { STRATEGIES } from '../../i18n/terms.js';
import { t } from '../../i18n/translate.js';
import { optionsOf } from '../../ui/choices.js';
import { Field, SelectField } from '../../ui/form.js';
import { FormPanel } from '../frame/form-panel.js';
import { EXPERIMENTS_PATH, METRICS } from './metrics.js';

type Arm = ExperimentInput['arms'][number];

const MOST_ARMS: typeof MAX_ARMS = 6;

export function ExperimentForm({ onClose }: { onClose: () => void }) {
  const [name, setName] = useState('');
  const [placement, setPlacement] = useState('');
  const [metric, setMetric] = useState<Metric>('conversion');
  const [arms, setArms] = useState<Arm[]>([
    { strategy: 'hot', weight: 1 },
    { strategy: 'best', weight: 1 },
  ]);
  const input: ExperimentInput = { name, metric, arms, placement: placement || null };
  const start = useChange(() => send('POST', EXPERIMENTS_PATH, input));
  return (
    <FormPanel
      title={t('New test')}
      hint={t('It applies to requests that name no strategy.')}
      action={t('Start the test')}
      change={start}
      onClose={onClose}
    >
      <div className="fields">
        <Field label={t('Name')} required autoFocus maxLength={200} value={name} onText={setName} />
        <Field label={t('Placement')} placeholder={t('Every placement')} value={placement} onText={setPlacement} />
        <SelectField label={t('Decided by')} options={optionsOf(METRICS)} value={metric} onChange={setMetric} />
      </div>
      {arms.map((arm, index) => {
        const letter = String.fromCharCode(65 + index);
        const change = (part: Partial<Arm>) => setArms(arms.with(index, { ...arm, ...part }));
        return (
          <div key={letter} className="fields" role="group" aria-label={t('Arm {name}', { name: letter })}>
            <SelectField
              label={index === 0 ? t('Arm A, the control') : t('Arm {name}', { name: letter })}
              options={optionsOf(STRATEGIES)}
              value={arm.strategy}
              onChange={(strategy) => change({ strategy })}
            />
            <Field
              label={t('Weight')}
              type="number"
              required
              min={1}
              max={100}
              value={arm.weight || ''}
              onText={(text) => change({ weight: Number(text) })}
            />
          </div>
        );
      })}
      <div className="row">
        <button
          type="button"
          className="button quiet"
          disabled={arms.length === MOST_ARMS}
          onClick={() => setArms([...arms, { strategy: 'hot-for-you', weight: 1 }])}
        >
          <Plus />
          {t('Add an arm')}
        </button>
        <button
          type="button"
          className="button quiet"
          disabled={arms.length === 2}
          onClick={() => setArms(arms.slice(0, -1))}
        >
          <X />
          {t('Remove the last arm')}
        </button>
      </div>
    </FormPanel>
  );
}
