import { ArrowLeft } from 'lucide-react';
import { Link } from 'wouter';
import type { Product } from '../../schema/catalogue.js';
import { useProduct } from '../api/records.js';
import { hrefWith } from '../app/url-state.js';
import { useTitle } from '../app/use-title.js';
import { ACTIONS } from '../i18n/terms.js';
import { t } from '../i18n/translate.js';
import { Loaded } from '../ui/loaded.js';
import { productName } from '../ui/names.js';
import { ProductFacts } from '../ui/product-facts.js';
import { ACTION_ICONS } from './action-bar.js';
import { Shelf } from './shelf.js';
import { useAct } from './use-act.js';

export function ProductView({ id }: { id: string }) {
  const found = useProduct(id);
  useTitle(productName(id, found.data));
  return (
    <>
      <Link className="row muted back" href={hrefWith({ product: undefined })}>
        <ArrowLeft />
        {t('All recommendations')}
      </Link>
      <Loaded from={found}>
        {(product) => (
          <ProductFacts id={id} product={product}>
            <ActionButtons productId={id} product={product} />
          </ProductFacts>
        )}
      </Loaded>
      <Shelf
        title={t('Bought together')}
        hint={t('In the same orders as this product')}
        strategy="bought-together"
        productId={id}
      />
      <Shelf title={t('Alike')} hint={t('Close in attributes and name')} strategy="alike" productId={id} />
    </>
  );
}

function ActionButtons(target: { productId: string; product: Product | null }) {
  const act = useAct(target);
  return (['buy', 'cart', 'favorite', 'share', 'dislike'] as const).map((action) => {
    const Icon = ACTION_ICONS[action];
    return (
      <button
        key={action}
        type="button"
        className={action === 'buy' ? 'button primary' : 'button'}
        onClick={() => act(action)}
      >
        <Icon />
        {t(ACTIONS[action])}
      </button>
    );
  });
}
