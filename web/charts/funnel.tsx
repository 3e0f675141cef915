import type { FunnelStep } from '../../schema/api/analytics.js';
import { formatNumber, formatRate } from '../i18n/format.js';
import { t, type Phrase } from '../i18n/translate.js';
import './funnel.css';

export const STEP_NAMES: Record<FunnelStep['action'], Phrase> = {
  view: 'Viewed',
  cart: 'Added to cart',
  buy: 'Bought',
};

export const isEmptyFunnel = (steps: FunnelStep[]): boolean => steps.every((step) => step.allUsers === 0);

/** The solid bar is those who took every step so far. The pale one adds those who skipped a step. */
export function Funnel({ steps: counted }: { steps: FunnelStep[] }) {
  // A log without views has nobody on the whole path, so each step stands by itself.
  const steps = counted[0]?.allUsers ? counted : counted.map((step) => ({ ...step, users: step.allUsers }));
  const widest = Math.max(...steps.map((step) => step.allUsers));
  const width = (users: number) => ({ width: `${(100 * users) / widest}%` });
  return (
    <ol className="funnel">
      {steps.map(({ action, users, allUsers }, index) => {
        const before = counted[index - 1]?.users;
        const notes = [
          before ? t('{share} of the step before', { share: formatRate(users, before) }) : '',
          allUsers > users ? t('{count} more skipped a step', { count: allUsers - users }) : '',
        ];
        return (
          <li key={action}>
            <span>{t(STEP_NAMES[action])}</span>
            <b className="figure">{formatNumber(users)}</b>
            <div>
              <i style={width(allUsers)} />
              <i style={width(users)} />
            </div>
            <small className="muted">{notes.filter(Boolean).join(' · ')}</small>
          </li>
        );
      })}
    </ol>
  );
}
