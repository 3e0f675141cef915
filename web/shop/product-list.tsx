import type { Recommendations, StrategyName } from '../../schema/api/recommendations.js';
import { useApi } from '../api/queries.js';
import { t } from '../i18n/translate.js';
import { Loaded } from '../ui/loaded.js';
import { useReorder } from '../ui/use-reorder.js';
import { ProductCard } from './product-card.js';
import { useShopperId } from './shopper.js';
import { useImpressions } from './use-impressions.js';

type Layout = 'shelf' | 'rail';

const LENGTHS: Record<Layout, number> = { shelf: 12, rail: 6 };

export interface ProductListProps {
  layout: Layout;
  strategy: StrategyName;
  productId?: string;
  maxPer?: string;
}

/** A list is read again after each action, and never on a timer: it must not move under the pointer. */
export function ProductList({ layout, ...asked }: ProductListProps) {
  const query = { userId: useShopperId(), ...asked, limit: LENGTHS[layout], placement: 'freshet' };
  return (
    <Loaded from={useApi<Recommendations>('/v1/recommendations', query)} empty={t('Nothing to recommend yet.')}>
      {(list) => <Cards layout={layout} list={list} />}
    </Loaded>
  );
}

function Cards({ layout, list }: { layout: Layout; list: Recommendations }) {
  const element = useReorder<HTMLOListElement>(list.items.map((item) => item.productId));
  useImpressions(element, list);
  return (
    <>
      {list.degraded?.length ? (
        <p className="notice">
          {t('Made without {stores}, which did not answer.', { stores: list.degraded.join(', ') })}
        </p>
      ) : null}
      <ol ref={element} className={layout}>
        {list.items.map((item) => (
          <ProductCard key={item.productId} item={item} recommendationId={list.id} />
        ))}
      </ol>
    </>
  );
}
