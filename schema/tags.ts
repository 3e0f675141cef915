import type { Product, User } from './catalogue.js';

/** A tag is `attribute=value`. In the attribute's name, `%` and `=` are percent-encoded. */
export function tagOf(attribute: string, value: string): string {
  const isPlain = !attribute.includes('%') && !attribute.includes('=');
  return `${isPlain ? attribute : attribute.replace(/[%=]/g, encodeURIComponent)}=${value}`;
}

export function splitTag(tag: string): { attribute: string; value: string } {
  const at = tag.indexOf('=');
  return { attribute: decodeURIComponent(tag.slice(0, at)), value: tag.slice(at + 1) };
}

export function attributeValues({ attributes }: Product, attribute: string): string[] {
  const values = Object.hasOwn(attributes, attribute) ? attributes[attribute]! : [];
  return typeof values === 'string' ? [values] : values;
}

/** The product's distinct tags, for all of its attributes or those named. */
export function productTags(product: Product, attributes = Object.keys(product.attributes)): string[] {
  const tags: string[] = [];
  for (const name of new Set(attributes)) {
    const values = attributeValues(product, name);
    for (const value of values.length > 1 ? new Set(values) : values) if (value) tags.push(tagOf(name, value));
  }
  return tags;
}

export function userTags({ sex, age }: User): string[] {
  const tags = sex ? [`sex=${sex}`] : [];
  if (age !== undefined) tags.push(`age=${Math.min(60, age - (age % 10))}s`);
  return tags;
}
