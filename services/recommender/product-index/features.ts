import type { Article } from '../../../schema/articles.js';
import type { Product } from '../../../schema/catalogue.js';
import { productTags } from '../../../schema/tags.js';

// A feature is a tag (`color=red`), a term of the name, or a browse key. Only a tag holds `=`, and only a browse
// key starts with `#`.

const MOST_TERMS = 48;
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}ー\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
const RUNS = new RegExp(String.raw`([${UNSPACED}]+)|(?:(?![${UNSPACED}])[\p{L}\p{N}\p{M}])+`, 'gu');

/** Words in lower case, less a plural `s`. A script without spaces gives each character and each adjacent pair. */
export function nameTerms(name: string): string[] {
  const terms = new Set<string>();
  for (const [run, unspaced] of name.normalize('NFKC').toLowerCase().matchAll(RUNS)) {
    if (unspaced) {
      let before = '';
      for (const character of run) {
        terms.add(character).add(before + character);
        before = character;
      }
    } else terms.add(run.length > 3 && run.endsWith('s') && !run.endsWith('ss') ? run.slice(0, -1) : run);
  }
  return [...terms].slice(0, MOST_TERMS);
}

/** The browse key that every product has. */
export const EVERYTHING = '#';

/** Eight bands to each doubling of the price. */
const priceBand = (price: number) => Math.floor(8 * Math.log2(1 + Math.min(price, 1e12)));

export function priceBandKeys(minPrice: number, maxPrice: number): string[] {
  const first = priceBand(minPrice);
  return Array.from({ length: Math.max(0, priceBand(maxPrice) - first + 1) }, (_, i) => `#${first + i}`);
}

/** What makes products alike. */
export const contentFeaturesOf = (product: Product): string[] => [
  ...nameTerms(product.name ?? ''),
  ...productTags(product),
];

/** Where an article is found when the catalogue is browsed, besides under its shared tags: by any available variant. */
export function browseKeysOf({ isGroup, variants, summary }: Article): string[] {
  const keys = new Set([EVERYTHING]);
  for (const variant of variants.filter(({ available }) => available)) {
    if (variant.price !== undefined) keys.add(`#${priceBand(variant.price)}`);
    if (isGroup) for (const tag of productTags(variant)) keys.add(tag);
  }
  if (isGroup) for (const tag of productTags(summary)) keys.delete(tag);
  return [...keys];
}
