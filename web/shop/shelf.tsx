import { ChevronLeft, ChevronRight } from 'lucide-react';
import { useId, useRef } from 'react';
import type { StrategyName } from '../../schema/api/recommendations.js';
import { t } from '../i18n/translate.js';
import { ProductList } from './product-list.js';

interface ShelfProps {
  title: string;
  hint: string;
  strategy: StrategyName;
  productId?: string;
}

export function Shelf({ title, hint, strategy, productId }: ShelfProps) {
  const titleId = useId();
  const section = useRef<HTMLElement>(null);

  function turn(pages: number) {
    const row = section.current?.querySelector('ol');
    row?.scrollBy({
      left: pages * (row.clientWidth + parseFloat(getComputedStyle(row).columnGap)),
      behavior: 'smooth',
    });
  }

  return (
    <section ref={section} className="shelf-section" aria-labelledby={titleId}>
      <header>
        <div>
          <h2 id={titleId}>{title}</h2>
          <p className="muted">{hint}</p>
        </div>
        <button type="button" className="icon-button" aria-label={t('Scroll back')} onClick={() => turn(-1)}>
          <ChevronLeft />
        </button>
        <button type="button" className="icon-button" aria-label={t('Scroll on')} onClick={() => turn(1)}>
          <ChevronRight />
        </button>
      </header>
      <ProductList layout="shelf" strategy={strategy} productId={productId} />
    </section>
  );
}
