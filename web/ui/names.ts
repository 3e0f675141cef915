import type { User } from '../../schema/catalogue.js';
import { t } from '../i18n/translate.js';

const VISITOR_PREFIX = 'visitor:';
const GUEST_PREFIX = 'guest:';

export const isVisitor = (id: string): boolean => id.startsWith(VISITOR_PREFIX);

export const isGuest = (id: string): boolean => id.startsWith(GUEST_PREFIX);

export function newVisitorId(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return VISITOR_PREFIX + Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

export const productName = (id: string, product?: { name?: string | null } | null): string =>
  product?.name?.trim() || t('Product {id}', { id });

export function userName(id: string, user?: User | null): string {
  if (user?.name?.trim()) return user.name;
  if (isVisitor(id)) return t('Visitor {id}', { id: id.slice(VISITOR_PREFIX.length).slice(0, 6) });
  if (isGuest(id)) return t('Guest {id}', { id: id.slice(GUEST_PREFIX.length) });
  return t('Shopper {id}', { id });
}

/** The first letters of two words. A code such as `85123A` is told from its neighbours by its end. */
export function initialsOf(name: string): string {
  const words = name.match(/[\p{L}\p{N}]+/gu) ?? [];
  const [first = '#'] = words;
  if (words.length === 1 && /\d/.test(first)) return [...first].slice(-3).join('');
  const lettered = words.filter((word) => /^\p{L}/u.test(word));
  const initials = (lettered.length > 0 ? lettered : words).slice(0, 2).map(([letter]) => letter);
  return initials.join('').toUpperCase() || '#';
}
