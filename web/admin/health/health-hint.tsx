import { useQuery } from '@tanstack/react-query';
import { Stethoscope } from 'lucide-react';
import { Link } from 'wouter';
import type { DataHealth } from '../../../schema/api/analytics-health.js';
import { get } from '../../api/http.js';
import { t } from '../../i18n/translate.js';

export const HEALTH_PATH = '/v1/analytics/health';
const FRESH_MS = 5 * 60_000;

/** The route scans the products, so the hint never polls it, and shares its reply with the health page. */
export function HealthHint() {
  const { data } = useQuery({
    queryKey: [HEALTH_PATH, HEALTH_PATH],
    queryFn: () => get<DataHealth>(HEALTH_PATH),
    staleTime: FRESH_MS,
  });
  const count = data?.items.length;
  if (!count) return null;
  return (
    <p className="notice">
      <Stethoscope />
      <span>
        {t('{count} finding may affect these figures.|{count} findings may affect these figures.', { count })}{' '}
        <Link href="/admin/health">{t('See data health')}</Link>
      </span>
    </p>
  );
}
