import type { Reason, ReasonKind } from '../../schema/api/recommendations.js';
import { audienceName } from '../i18n/terms.js';
import { t, type Phrase } from '../i18n/translate.js';
import { productName } from '../ui/names.js';

const PHRASES: Record<ReasonKind, Phrase> = {
  hot: 'Hot in the last {window}',
  trending: 'Trending now',
  popular: 'An all-time favourite',
  catalogue: 'From the catalogue',
  follows: 'Often next after {product}',
  'viewed-together': 'Often seen with {product}',
  'bought-together': 'Often bought with {product}',
  'shared-shoppers': 'Chosen by shoppers of {product}',
  'shared-audience': 'Same audience as {product}',
  alike: 'Like {product}',
  attribute: 'Because you like {value}',
  demographic: 'Popular with: {value}',
  'similar-users': 'Shoppers like you chose this',
  'similar-visits': 'From visits like yours',
  interest: 'You showed interest in this',
  again: 'Worth another look',
  pinned: 'Picked by the shop',
};

/** The reason in the reader's language. One that lacks a part of its phrase keeps the service's own sentence. */
export function reasonText(reason: Reason): string {
  const parts: Record<string, string> = {};
  if (reason.productId) parts.product = productName(reason.productId, { name: reason.productName });
  if (reason.window) parts.window = reason.window;
  if (reason.value) parts.value = reason.kind === 'demographic' ? audienceName(reason.value) : reason.value;
  const phrase = PHRASES[reason.kind];
  const isWhole = [...phrase.matchAll(/\{(\w+)\}/g)].every(([, name]) => name! in parts);
  return isWhole ? t(phrase, parts) : reason.text;
}
