import type { RecommendedItem } from '../../schema/api/recommendations.js';

/** Text goes in only as text nodes. The part is the name that a shop styles it by. */
export function make<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, part: string, ...children: (Node | string)[]) {
  const element = document.createElement(tag);
  element.setAttribute('part', part);
  element.append(...children);
  return element;
}

function safeUrl(address: string | null | undefined, allowed: RegExp): string | undefined {
  try {
    const { href } = new URL(address!, document.baseURI);
    return address && allowed.test(href) ? href : undefined;
  } catch {
    return undefined;
  }
}

function priceText(price: number, host: HTMLElement): string {
  const currency = host.getAttribute('currency');
  const format = currency ? ({ style: 'currency', currency } as const) : { minimumFractionDigits: 2 };
  try {
    return price.toLocaleString(host.closest<HTMLElement>('[lang]')?.lang || undefined, format);
  } catch {
    return price.toFixed(2);
  }
}

export function cardOf({ productId, product, reason }: RecommendedItem, host: HTMLElement): HTMLElement {
  const patterned = host.getAttribute('link')?.replace('{id}', encodeURIComponent(productId));
  const href = safeUrl(patterned ?? product?.url, /^https?:/);
  const src = safeUrl(product?.imageUrl, /^(https?:|data:image\/)/);
  const card = href ? Object.assign(make('a', 'card'), { href }) : make('button', 'card');
  card.append(
    src ? Object.assign(make('img', 'image'), { alt: '', loading: 'lazy', src }) : make('span', 'image'),
    make('span', 'name', product?.name || productId),
  );
  if (product?.price !== undefined) card.append(make('span', 'price', priceText(product.price, host)));
  if (host.hasAttribute('reasons')) card.append(make('small', 'reason', reason.text));
  return card;
}
