import { useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import type { InterestList, ProfileList, SimilarUserList, UserHistoryList } from '../../schema/api/tables.js';
import { route } from '../api/http.js';
import { useApi } from '../api/queries.js';
import { useUser } from '../api/records.js';
import { hrefWith } from '../app/url-state.js';
import { formatNumber, formatPercent } from '../i18n/format.js';
import { describeUser, fieldName, SIMILAR_BY } from '../i18n/terms.js';
import { t } from '../i18n/translate.js';
import { optionsOf, Segmented } from '../ui/choices.js';
import { UserLabel } from '../ui/labels.js';
import { Loaded } from '../ui/loaded.js';
import { ProductLinks } from './product-links.js';
import './shopper-panel.css';

const productHref = (product: string) => hrefWith({ product });

const Part = ({ title, children }: { title: string; children: ReactNode }) => (
  <section>
    <h3>{title}</h3>
    {children}
  </section>
);

export function ShopperPanel({ id }: { id: string }) {
  const user = useUser(id).data;
  const path = route`/v1/users/${id}`;
  const history = useApi<UserHistoryList>(`${path}/history`, { limit: 5, expand: true });
  const interest = useApi<InterestList>(`${path}/interest`, { limit: 3, expand: true });
  const profile = useApi<ProfileList>(`${path}/profile`, { limit: 10 });
  return (
    <aside className="shopper-panel panel" aria-label={t('What Freshet knows')}>
      <h2 className="unseen">{t('What Freshet knows')}</h2>
      <UserLabel id={id} user={user} note={describeUser(user) || t('What Freshet knows')} />
      <Part title={t('History')}>
        <Loaded from={history} empty={t('Nothing yet. Open a product, and watch the lists change.')}>
          {({ items }) => (
            <ProductLinks items={items} figure={({ count }) => `×${formatNumber(count)}`} href={productHref} />
          )}
        </Loaded>
      </Part>
      <Part title={t('Interest')}>
        <Loaded from={interest} empty={t('Grows when a view is soon followed by a cart or a purchase.')}>
          {({ items }) => (
            <ProductLinks items={items} figure={({ score }) => `+${formatNumber(score)}`} href={productHref} />
          )}
        </Loaded>
      </Part>
      <Part title={t('Profile')}>
        <Loaded from={profile} empty={t('Built from the attributes of the products chosen.')}>
          {({ items }) => (
            <ul className="row tags">
              {items.map(({ attribute, value, count }) => (
                <li key={`${attribute}:${value}`} className="badge" data-tone="accent" title={fieldName(attribute)}>
                  <span className="clipped">{value}</span>
                  <b className="figure">{formatNumber(count)}</b>
                </li>
              ))}
            </ul>
          )}
        </Loaded>
      </Part>
      <Part title={t('Similar shoppers')}>
        <SimilarShoppers path={`${path}/similar`} />
      </Part>
    </aside>
  );
}

function SimilarShoppers({ path }: { path: string }) {
  const [by, setBy] = useState<keyof typeof SIMILAR_BY>('history');
  return (
    <>
      <Segmented label={t('Similar by')} options={optionsOf(SIMILAR_BY)} value={by} onChange={setBy} />
      <Loaded
        from={useApi<SimilarUserList>(path, { by, limit: 4, expand: true })}
        empty={t('None as of the last recompute.')}
      >
        {({ items }) => (
          <ol className="links">
            {items.map(({ userId, user, score }) => (
              <li key={userId}>
                <Link href={hrefWith({ user: userId })}>
                  <UserLabel id={userId} user={user} />
                  <span className="figure muted">{formatPercent(score)}</span>
                </Link>
              </li>
            ))}
          </ol>
        )}
      </Loaded>
    </>
  );
}
