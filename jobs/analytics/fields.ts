import { BUILT_IN_FIELDS } from '../../schema/config/analytics.js';
import type { JobEvent, ProductEnrichment } from '../job.js';
import { FURTHER_CATEGORIES } from './tables.js';

const MAX_VALUE_CHARACTERS = 256;
const CATEGORY_TAG = 'category=';

/** The click record's names for some fields. */
const OTHER_NAMES = new Map([
  ['channel', 'channelID'],
  ['category', 'categoryID'],
  ['browser', 'browserType'],
  ['network', 'netWork'],
]);

/** The field that goes by this name, among the built-in ones and the configured ones. */
export function fieldNamed(name: string, contextFields: readonly string[]): string | undefined {
  const fields = [...BUILT_IN_FIELDS, ...contextFields];
  return fields.includes(name) ? name : fields.find((field) => OTHER_NAMES.get(field) === name);
}

/** Calls back with each value that an event is counted under. The catalogue's categories win over the event's own. */
export function forEachValue(
  { channel, source, product, context }: JobEvent,
  contextFields: readonly string[],
  count: (field: string, value: string) => void,
): void {
  if (channel) count('channel', channel);
  if (source) count('source', source);

  const categories = product ? categoriesOf(product) : [];
  for (let i = 0; i < categories.length; i++) {
    count('category', categories[i]!);
    if (i > 0) count(FURTHER_CATEGORIES, '');
  }

  if (!context) return;
  for (const field of categories.length ? contextFields : ['category', ...contextFields]) {
    const value = textOf(context[field]) || textOf(context[OTHER_NAMES.get(field) ?? field]);
    if (value) count(field, shorten(value).toWellFormed());
  }
}

/** Searching a product's tags for each event would be the dearest step of the job. */
const knownCategories = new WeakMap<ProductEnrichment, string[]>();

function categoriesOf(product: ProductEnrichment): string[] {
  let categories = knownCategories.get(product);
  if (!categories) {
    const tags = product.tags.filter((tag) => tag.startsWith(CATEGORY_TAG));
    knownCategories.set(product, (categories = tags.map((tag) => shorten(tag.slice(CATEGORY_TAG.length)))));
  }
  return categories;
}

const textOf = (value: unknown) =>
  typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean' ? String(value) : '';

const shorten = (text: string) =>
  text.length > MAX_VALUE_CHARACTERS ? text.slice(0, MAX_VALUE_CHARACTERS).toWellFormed() : text;
