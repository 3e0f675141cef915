import type { UseMutationResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { t } from '../../i18n/translate.js';
import { Form } from '../../ui/form.js';
import { Refusal } from '../../ui/loaded.js';
import { Panel } from '../../ui/panel.js';

interface FormPanelProps {
  title: string;
  hint?: string;
  action: string;
  change: UseMutationResult<unknown, Error, void>;
  onClose: () => void;
  children: ReactNode;
}

/** A form that closes once its change is made, and stays open with the reason if it is refused. */
export const FormPanel = ({ title, hint, action, change, onClose, children }: FormPanelProps) => (
  <Panel title={title} hint={hint}>
    <Form onSubmit={() => change.mutate(undefined, { onSuccess: onClose })}>
      {children}
      <Refusal error={change.error} />
      <div className="row">
        <button className="button primary" disabled={change.isPending}>
          {action}
        </button>
        <button type="button" className="button" onClick={onClose}>
          {t('Cancel')}
        </button>
      </div>
    </Form>
  </Panel>
);
