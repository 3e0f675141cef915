import { ArrowDown, ArrowUp } from 'lucide-react';
import { formatPercent } from '../i18n/format.js';
import { t } from '../i18n/translate.js';

/** The change against an earlier figure. There is none against zero or less. */
export function Change({ now, before, lessIsBetter = false }: { now: number; before: number; lessIsBetter?: boolean }) {
  if (before <= 0) return null;
  const share = (now - before) / before;
  if (share === 0) return <span className="badge">{formatPercent(0)}</span>;
  const isUp = share > 0;
  return (
    <span className="badge figure" data-tone={isUp === lessIsBetter ? 'bad' : 'good'}>
      {isUp ? <ArrowUp role="img" aria-label={t('Up')} /> : <ArrowDown role="img" aria-label={t('Down')} />}
      {formatPercent(Math.abs(share))}
    </span>
  );
}

/** Places gained or lost since the window one slide earlier. Both ranks count from 1. */
export function RankChange({ rank, previousRank }: { rank: number; previousRank: number | null }) {
  if (previousRank === null) {
    return (
      <span className="badge" data-tone="warn">
        {t('New')}
      </span>
    );
  }
  if (previousRank === rank) return null;
  const isUp = rank < previousRank;
  return (
    <span className="badge figure" data-tone={isUp ? 'good' : 'bad'}>
      {isUp ? <ArrowUp role="img" aria-label={t('Up')} /> : <ArrowDown role="img" aria-label={t('Down')} />}
      {Math.abs(previousRank - rank)}
    </span>
  );
}
