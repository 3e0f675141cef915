import type { Product, User } from './catalogue.js';

/** A tag is `attribute=value`. In the attribute's name, `%` and `=` are percent-encoded. */
export function tagOf(attribute: string, value: string): string {
  return `${attribute.replace(/[%=]/g, encodeURIComponent)}=${value}`;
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
  const tags = attributes.flatMap((name) => attributeValues(product, name).map((value) => value && tagOf(name, value)));
  return [...new Set(tags.filter(Boolean))];
}

export function userTags({ sex, age }: User): string[] {
  const tags = sex ? [`sex=${sex}`] : [];
  if (age !== undefined) tags.push(`age=${Math.min(60, age - (age % 10))}s`);
  return tags;
}
