import type { Reason, ReasonKind } from '../../schema/api/recommendations.js';
import type { ListCatalogue } from './request.js';
import type { Choice } from './selection.js';
import type { Cause } from './strategy.js';

const UNNAMED = 'what you looked at';

/** `product` is the name of the product behind the reason. */
const SENTENCES: Record<ReasonKind, (cause: Cause, product: string) => string> = {
  hot: ({ window }) => (window ? `Hot in the last ${window}` : 'Hot right now'),
  trending: () => 'Trending now',
  popular: () => 'Popular in this shop',
  catalogue: () => 'From the catalogue',
  follows: (_, product) => `Often chosen after ${product}`,
  'viewed-together': (_, product) => `Often viewed with ${product}`,
  'bought-together': (_, product) => `Bought together with ${product}`,
  'shared-shoppers': (_, product) => `Shoppers who chose ${product} also chose this`,
  'shared-audience': (_, product) => `Appeals to the same kind of shopper as ${product}`,
  alike: ({ attribute, value }, product) => `Like ${product}${attribute ? ` (${attribute}: ${value})` : ''}`,
  attribute: ({ attribute, value }) => `Matches your taste${attribute ? ` (${attribute}: ${value})` : ''}`,
  demographic: ({ attribute, value }) =>
    `Popular with shoppers like you${attribute ? ` (${attribute}: ${value})` : ''}`,
  'similar-users': () => 'Chosen by shoppers like you',
  'similar-visits': () => 'Chosen in visits like yours',
  interest: () => 'You showed interest in this',
  again: () => 'You chose this before',
  pinned: () => 'Picked by the shop',
};

export function reasonOf({ cause, isFiller, rule }: Choice, { articles }: ListCatalogue): Reason {
  const { kind, signal, productId, attribute, value, window } = cause;
  const named = productId === undefined ? undefined : articles.resolve(productId);
  const productName = (named?.product ?? named?.article.summary)?.name;
  const text = SENTENCES[kind](cause, productName ?? productId ?? UNNAMED);
  return {
    kind,
    text,
    signal,
    productId,
    productName,
    attribute,
    value,
    window,
    ruleId: rule?.id,
    filler: isFiller || undefined,
  };
}

/** The same reason, told without the attribute behind it. */
export function withoutAttribute({ attribute: _attribute, value: _value, ...reason }: Reason): Reason {
  return { ...reason, text: SENTENCES[reason.kind](reason, reason.productName ?? reason.productId ?? UNNAMED) };
}
