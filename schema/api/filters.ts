import { z } from 'zod';
import type { Product } from '../catalogue.js';
import { attributeValues } from '../tags.js';
import { repeatable } from './lists.js';

export const filterParameter = repeatable(z.string().regex(/^[^:]+:./s, 'must be attribute:value'), 100).describe(
  '`attribute:value`, repeatable: OR within one attribute, AND across them.',
);

export function filterTest(filters: readonly string[]): (product: Product | undefined) => boolean {
  const wanted = new Map<string, string[]>();
  for (const filter of filters) {
    const attribute = filter.slice(0, filter.indexOf(':'));
    wanted.set(attribute, [...(wanted.get(attribute) ?? []), filter.slice(attribute.length + 1)]);
  }
  const conditions = [...wanted];
  return (product) =>
    conditions.every(
      ([attribute, values]) => product && attributeValues(product, attribute).some((value) => values.includes(value)),
    );
}
