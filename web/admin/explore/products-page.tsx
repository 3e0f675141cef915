import type { Product } from '../../../schema/catalogue.js';
import { useParameter } from '../../app/url-state.js';
import { t } from '../../i18n/translate.js';
import { FilterInput } from '../frame/filter-input.js';
import { Page } from '../frame/page.js';
import { moneyColumn, type Column } from '../table/columns.js';
import { PagedPanel } from '../table/table-panel.js';
import { OpenById } from './open-by-id.js';
import { ProductDetail } from './product-detail.js';
import { ProductLink } from './record-columns.js';

const attributesText = ({ attributes }: Product) => Object.values(attributes).flat().join(' · ');

const columns = (): Column<Product>[] => [
  { title: t('Product'), value: ({ id }) => id, cell: (product) => <ProductLink id={product.id} product={product} /> },
  { title: t('Name'), value: ({ name }) => name, isDownloadOnly: true },
  {
    title: t('Attributes'),
    value: ({ attributes }) => JSON.stringify(attributes),
    cell: (product) => <span className="clipped muted">{attributesText(product)}</span>,
  },
  {
    title: t('Available'),
    value: ({ available }) => String(available),
    cell: ({ available }) => (
      <span className="badge" data-tone={available ? undefined : 'warn'}>
        {available ? t('Available') : t('Unavailable')}
      </span>
    ),
  },
  moneyColumn(t('Price'), ({ price }) => price),
];

export function ProductsPage() {
  const id = useParameter('id');
  const q = useParameter('q');
  if (id) return <ProductDetail id={id} />;
  return (
    <Page title={t('Products')} tools={<FilterInput parameter="q" label={t('Search by name or id')} />}>
      <PagedPanel
        title={t('Catalogue')}
        empty={
          q
            ? t('Nothing matches.')
            : t(
                'The catalogue is empty. Events count without it, but names, pictures and attributes make better lists.',
              )
        }
        tools={<OpenById />}
        path="/v1/products"
        query={{ q }}
        columns={columns()}
      />
    </Page>
  );
}
