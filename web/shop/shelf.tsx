import { ChevronLeft, ChevronRight } from 'lucide-react';
import { useId, useRef, type ReactNode } from 'react';
import { t } from '../i18n/translate.js';
import { ProductList, type ProductListProps } from './product-list.js';

interface ShelfProps extends Omit<ProductListProps, 'layout'> {
  title: string;
  hint: string;
  tools?: ReactNode;
}

export function Shelf({ title, hint, tools, ...asked }: ShelfProps) {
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
        {tools}
        <button type="button" className="icon-button" aria-label={t('Scroll back')} onClick={() => turn(-1)}>
          <ChevronLeft />
        </button>
        <button type="button" className="icon-button" aria-label={t('Scroll on')} onClick={() => turn(1)}>
          <ChevronRight />
        </button>
      </header>
      <ProductList layout="shelf" {...asked} />
    </section>
  );
}
