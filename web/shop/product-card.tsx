import { Link } from 'wouter';
import type { RecommendedItem } from '../../schema/api/recommendations.js';
import { hrefWith } from '../app/url-state.js';
import { formatMoney } from '../i18n/format.js';
import { t } from '../i18n/translate.js';
import { productName } from '../ui/names.js';
import { Picture } from '../ui/picture.js';
import { ActionBar } from './action-bar.js';
import { reasonText } from './reason-text.js';
import { useAct } from './use-act.js';
import './product-card.css';

export function ProductCard({ item, recommendationId }: { item: RecommendedItem; recommendationId: string }) {
  const { productId, product, reason } = item;
  const act = useAct({ productId, product, recommendationId });
  const name = productName(productId, product);
  const why = reasonText(reason);
  return (
    <li className="card" data-product={productId}>
      <Picture id={productId} product={product} />
      <div className="card-text">
        <h3>
          <Link href={hrefWith({ product: productId })} title={name} onClick={() => act('view')}>
            {name}
          </Link>
        </h3>
        {product?.price !== undefined && <b className="figure">{formatMoney(product.price)}</b>}
        <p className="reason" data-filler={reason.filler} title={why}>
          {reason.filler ? t('Filler: {reason}', { reason: why }) : why}
        </p>
      </div>
      <ActionBar name={name} act={act} />
    </li>
  );
}
