import { CloudOff, TriangleAlert, Waves } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Loading } from '../api/queries.js';
import { formatClock } from '../i18n/format.js';
import { t } from '../i18n/translate.js';
import './loaded.css';

interface LoadedProps<Reply> {
  from: Loading<Reply>;
  /** By default, a list with no items is empty. */
  isEmpty?: (reply: Reply) => boolean;
  empty?: string;
  children: (reply: Reply) => ReactNode;
}

function hasNoItems(reply: unknown): boolean {
  const items = reply instanceof Object && 'items' in reply ? reply.items : reply;
  return Array.isArray(items) && items.length === 0;
}

/** The loading, error, empty and stale states of every panel. Data that was shown once is never taken away. */
export function Loaded<Reply>({ from, isEmpty = hasNoItems, empty, children }: LoadedProps<Reply>) {
  const { data, error } = from;
  if (data === undefined) return error ? <Failure error={error} retry={from.refetch} /> : <Skeleton />;
  return (
    <div className="loaded" aria-busy={from.isPlaceholderData}>
      {error && (
        <p className="notice" role="status" title={error.message}>
          <CloudOff />
          {t('Not updated since {time}.', { time: formatClock(from.dataUpdatedAt) })}
        </p>
      )}
      {isEmpty(data) ? <Empty>{empty ?? t('Nothing here yet.')}</Empty> : children(data)}
    </div>
  );
}

export const Skeleton = () => (
  <div className="skeleton" role="status" aria-busy aria-label={t('Loading')}>
    <i />
    <i />
    <i />
  </div>
);

export const Empty = ({ children }: { children: ReactNode }) => (
  <div className="placeholder">
    <Waves />
    <p>{children}</p>
  </div>
);

export const Failure = ({ error, retry }: { error: Error; retry: () => unknown }) => (
  <div className="placeholder" role="alert">
    <TriangleAlert color="var(--bad)" />
    <p>{error.message}</p>
    <button type="button" className="button" onClick={() => retry()}>
      {t('Try again')}
    </button>
  </div>
);

/** Why a change was refused, beside the form that asked for it. */
export const Refusal = ({ error }: { error: Error | null }) =>
  error && (
    <p className="notice" data-tone="bad" role="alert">
      <TriangleAlert />
      {error.message}
    </p>
  );
