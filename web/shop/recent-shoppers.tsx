import { useQuery } from '@tanstack/react-query';
import { Link } from 'wouter';
import type { EventList } from '../../schema/api/events.js';
import { get } from '../api/http.js';
import { useUser } from '../api/records.js';
import { hrefWith } from '../app/url-state.js';
import { t } from '../i18n/translate.js';
import { UserLabel } from '../ui/labels.js';
import { isVisitor } from '../ui/names.js';

const SHOWN = 4;

async function recentShopperIds(): Promise<string[]> {
  const { items } = await get<EventList>('/v1/events?limit=200');
  return [...new Set(items.map((event) => event.userId))].filter((id) => !isVisitor(id)).slice(0, SHOWN);
}

/** A way in for someone who knows no shopper's name. It is read once, so that it holds still on a busy shop. */
export function RecentShoppers({ currentId }: { currentId: string }) {
  const ids = useQuery({ queryKey: ['recent shoppers'], queryFn: recentShopperIds, staleTime: 'static' }).data ?? [];
  if (ids.length === 0) return null;
  return (
    <nav className="row recent-shoppers" aria-label={t('Browse as')}>
      <span className="muted">{t('Browse as')}</span>
      {ids.map((id) => (
        <ShopperLink key={id} id={id} isCurrent={id === currentId} />
      ))}
    </nav>
  );
}

const ShopperLink = ({ id, isCurrent }: { id: string; isCurrent: boolean }) => (
  <Link href={hrefWith({ user: id })} aria-current={isCurrent}>
    <UserLabel id={id} user={useUser(id).data} />
  </Link>
);
