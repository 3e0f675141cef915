import { Store } from 'lucide-react';
import { Link } from 'wouter';
import type { ProductHistoryList, ProfileList, SimilarProductList } from '../../../schema/api/tables.js';
import type { Product } from '../../../schema/catalogue.js';
import { route, send, withQuery } from '../../api/http.js';
import { useChange } from '../../api/queries.js';
import { useProduct } from '../../api/records.js';
import { useOption } from '../../app/url-state.js';
import { useTitle } from '../../app/use-title.js';
import { formatScore } from '../../i18n/format.js';
import { audienceName, fieldName, SIMILAR_BY } from '../../i18n/terms.js';
import { t } from '../../i18n/translate.js';
import { Segmented } from '../../ui/choices.js';
import { Loaded } from '../../ui/loaded.js';
import { productName } from '../../ui/names.js';
import { ProductFacts } from '../../ui/product-facts.js';
import { announceFailure } from '../../ui/toasts.js';
import { figureColumn } from '../table/columns.js';
import { PagedPanel } from '../table/table-panel.js';
import { EventsPanel } from './events-panel.js';
import { productColumns, userColumns } from './record-columns.js';

const ROWS = 8;
const MEASURES = ['history', 'profile'] as const;

export function ProductDetail({ id }: { id: string }) {
  const found = useProduct(id);
  const path = route`/v1/products/${id}`;
  const [by, setBy] = useOption('similar', MEASURES, 'history');
  const offer = useChange((product: Product) =>
    send('PATCH', route`/v1/products/${product.id}`, { available: !product.available }).catch(announceFailure),
  );
  useTitle(productName(id, found.data));
  return (
    <>
      <Loaded from={found}>
        {(product) => (
          <ProductFacts id={id} product={product}>
            <Link className="button" href={withQuery('/', { product: id })}>
              <Store />
              {t('See its recommendations')}
            </Link>
            {product && (
              <button type="button" className="button" onClick={() => offer.mutate(product)}>
                {product.available ? t('Mark as unavailable') : t('Mark as available')}
              </button>
            )}
          </ProductFacts>
        )}
      </Loaded>
      <div className="columns">
        <PagedPanel<SimilarProductList['items'][number]>
          title={t('Similar products')}
          empty={t('None as of the last recompute.')}
          tools={
            <Segmented
              label={t('Similar by')}
              options={MEASURES.map((name) => [name, t(SIMILAR_BY[name])] as const)}
              value={by}
              onChange={setBy}
            />
          }
          path={`${path}/similar`}
          query={{ by, expand: true }}
          pageSize={ROWS}
          columns={[...productColumns(), figureColumn(t('Score'), (row) => row.score, formatScore)]}
        />
        <PagedPanel<ProfileList['items'][number]>
          title={t('Audience')}
          empty={t('None of its users has a known sex or age.')}
          path={`${path}/profile`}
          columns={[
            { title: t('Attribute'), value: (row) => fieldName(row.attribute) },
            { title: t('Value'), value: (row) => audienceName(row.value) },
            figureColumn(t('Events'), (row) => row.count),
          ]}
        />
        <PagedPanel<ProductHistoryList['items'][number]>
          title={t('Users')}
          path={`${path}/history`}
          query={{ expand: true }}
          pageSize={ROWS}
          columns={[...userColumns(), figureColumn(t('Events'), (row) => row.count)]}
        />
      </div>
      <EventsPanel query={{ productId: id }} pageSize={ROWS} />
    </>
  );
}
