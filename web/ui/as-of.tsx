import { History } from 'lucide-react';
import { isWellBehind } from '../api/stream-time.js';
import { formatDateTime } from '../i18n/format.js';
import { t } from '../i18n/translate.js';

export const AsOf = ({ streamTime }: { streamTime: string | null | undefined }) =>
  isWellBehind(streamTime) && (
    <span className="badge" data-tone="warn" title={t('Lists and figures follow the newest event, not the clock.')}>
      <History />
      {t('As of {time}', { time: formatDateTime(streamTime) })}
    </span>
  );
