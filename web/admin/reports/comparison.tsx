import { formatDate, formatDateTime, formatDays } from '../../i18n/format.js';
import { t } from '../../i18n/translate.js';
import { useRange } from '../frame/range.js';

/** What the tiles' changes are measured against. `before` is that period, where the reply gives it. */
export function Comparison({ before }: { before?: { from: string; to: string } }) {
  const { from, to, now } = useRange();
  const isInProgress = from <= now && now < to;
  const dates =
    before &&
    (isInProgress ? `${formatDate(before.from)} – ${formatDateTime(before.to)}` : formatDays(before.from, before.to));
  const text = isInProgress
    ? t('In progress, so compared with the same part of the period before')
    : t('Compared with the period before');
  return <p className="muted comparison">{[text, dates].filter(Boolean).join(' · ')}</p>;
}
