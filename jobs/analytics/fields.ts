import { BUILT_IN_FIELDS } from '../../schema/config/analytics.js';
import type { JobEvent } from '../job.js';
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

  let categories = 0;
  for (const tag of product?.tags ?? []) {
    if (tag[0] !== CATEGORY_TAG[0]) continue;
    const category = categoryIn(tag);
    if (!category) continue;
    count('category', category);
    if (categories++) count(FURTHER_CATEGORIES, '');
  }

  if (!context) return;
  for (const field of categories ? contextFields : ['category', ...contextFields]) {
    const value = textOf(context[field]) || textOf(context[OTHER_NAMES.get(field) ?? field]);
    if (value) count(field, shorten(value).toWellFormed());
  }
}

/** By tag: its category, or '' if it is of another attribute. Cutting that out for each event would be the job's dearest step. */
const knownTags = new Map<string, string>();
const MOST_KNOWN_TAGS = 50_000;

function categoryIn(tag: string): string {
  let category = knownTags.get(tag);
  if (category === undefined) {
    if (knownTags.size >= MOST_KNOWN_TAGS) knownTags.clear();
    knownTags.set(tag, (category = tag.startsWith(CATEGORY_TAG) ? shorten(tag.slice(CATEGORY_TAG.length)) : ''));
  }
  return category;
}

const textOf = (value: unknown) =>
  typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean' ? String(value) : '';

const shorten = (text: string) =>
  text.length > MAX_VALUE_CHARACTERS ? text.slice(0, MAX_VALUE_CHARACTERS).toWellFormed() : text;
