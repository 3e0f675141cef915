import { ExternalLink } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Product } from '../../schema/catalogue.js';
import { formatMoney } from '../i18n/format.js';
import { fieldName } from '../i18n/terms.js';
import { t } from '../i18n/translate.js';
import { productName } from './names.js';
import { Picture } from './picture.js';
import { linkUrl } from './safe-url.js';
import './product-facts.css';

export function ProductFacts({ id, product, children }: { id: string; product: Product | null; children: ReactNode }) {
  const url = linkUrl(product?.url);
  const facts = [
    [t('Group'), product?.groupId] as const,
    [t('Other ids'), product?.otherIds] as const,
    ...Object.entries(product?.attributes ?? {}).map(([name, values]) => [fieldName(name), values] as const),
  ].filter(([, values]) => values !== undefined);
  return (
    <article className="product-facts panel">
      <Picture id={id} product={product} />
      <div className="stack">
        <div>
          <p className="muted">{product?.id ?? id}</p>
          <h1>{productName(id, product)}</h1>
        </div>
        <div className="row">
          {product?.price !== undefined && <b className="figure">{formatMoney(product.price)}</b>}
          {product?.available === false && (
            <span className="badge" data-tone="warn">
              {t('Unavailable')}
            </span>
          )}
          {!product && <span className="badge">{t('Not in the catalogue')}</span>}
        </div>
        {product?.description && <p>{product.description}</p>}
        <dl>
          {facts.map(([name, values], index) => (
            <div key={index}>
              <dt className="muted">{name}</dt>
              <dd>{[values].flat().join(', ')}</dd>
            </div>
          ))}
        </dl>
        <div className="row">
          {children}
          {url && (
            <a className="button" href={url} target="_blank" rel="noreferrer">
              <ExternalLink />
              {t('Open in the shop')}
            </a>
          )}
        </div>
      </div>
    </article>
  );
}
