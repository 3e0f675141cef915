import { ChartNoAxesColumn, UserRoundPlus } from 'lucide-react';
import { useEffect } from 'react';
import { Link } from 'wouter';
import { queryClient } from '../api/queries.js';
import { useStats } from '../api/stream-time.js';
import { Brand, Preferences, SkipLink } from '../app/masthead.js';
import { changeQuery, useParameter } from '../app/url-state.js';
import { useArrival } from '../app/use-arrival.js';
import { useTitle } from '../app/use-title.js';
import { t } from '../i18n/translate.js';
import { AsOf } from '../ui/as-of.js';
import { FirstEvent } from '../ui/first-event.js';
import { ProductPicker, UserPicker } from '../ui/pickers.js';
import { ForYou } from './for-you.js';
import { ProductView } from './product-view.js';
import { RecentShoppers } from './recent-shoppers.js';
import { ShopperPanel } from './shopper-panel.js';
import { browseAsNewVisitor, useShopperId } from './shopper.js';
import { StrategyColumns } from './strategy-columns.js';
import './shop-page.css';

export function ShopPage() {
  const shopperId = useShopperId();
  const productId = useParameter('product');
  const stats = useStats().data;
  return (
    <div className="shop">
      <SkipLink />
      <ShopHeader />
      <div className="shop-body">
        <div className="row shop-context">
          <RecentShoppers currentId={shopperId} />
          <AsOf streamTime={stats?.streamTime} />
        </div>
        <main id="main" className="stack" tabIndex={-1} ref={useArrival(productId)}>
          {productId ? <ProductView key={productId} id={productId} /> : <Home isEmpty={stats?.events === 0} />}
        </main>
        <ShopperPanel id={shopperId} />
      </div>
    </div>
  );
}

const ShopHeader = () => (
  <header className="shop-header">
    <Brand href="/" />
    <div className="shop-search">
      <UserPicker label={t('Find a shopper')} onPick={(user) => changeQuery({ user })} />
      <ProductPicker label={t('Find a product')} onPick={(product) => changeQuery({ product })} />
    </div>
    <nav className="row" aria-label={t('Pages')}>
      <button type="button" className="button" onClick={browseAsNewVisitor}>
        <UserRoundPlus />
        <span>{t('New visitor')}</span>
      </button>
      <Link className="button" href="/admin">
        <ChartNoAxesColumn />
        <span>{t('Dashboard')}</span>
      </Link>
      <Preferences />
    </nav>
  </header>
);

function Home({ isEmpty }: { isEmpty: boolean }) {
  useTitle(t('Recommendations'));
  useEffect(() => {
    // The lists are read again when the shop stops being empty.
    if (isEmpty) return () => void queryClient.invalidateQueries({ queryKey: ['/v1/recommendations'] });
  }, [isEmpty]);
  return (
    <>
      <h1 className="unseen">{t('Recommendations')}</h1>
      {isEmpty && <FirstEvent />}
      <ForYou />
      <StrategyColumns />
    </>
  );
}
