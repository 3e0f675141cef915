import { Link } from 'wouter';
import type { Product } from '../../schema/catalogue.js';
import { ProductLabel } from '../ui/labels.js';
import { useReorder } from '../ui/use-reorder.js';

interface Entry {
  productId: string;
  product?: Product | null;
}

interface ProductLinksProps<Item> {
  items: Item[];
  figure: (item: Item) => string;
  href: (productId: string) => string;
}

export function ProductLinks<Item extends Entry>({ items, figure, href }: ProductLinksProps<Item>) {
  return (
    <ol className="links" ref={useReorder<HTMLOListElement>(items.map((item) => item.productId))}>
      {items.map((item) => (
        <li key={item.productId}>
          <Link href={href(item.productId)}>
            <ProductLabel id={item.productId} product={item.product} />
            <span className="figure muted">{figure(item)}</span>
          </Link>
        </li>
      ))}
    </ol>
  );
}
