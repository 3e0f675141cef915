import template from '../../../schema/elasticsearch/events.json' with { type: 'json' };
import { EVENT_FIELDS, OPTIONAL_FIELDS } from '../../../schema/event.js';

const MAPPING_OF_TYPE: Record<string, object | undefined> = {
  label: { type: 'keyword' },
  amount: { type: 'double' },
  text: { type: 'keyword', index: false, doc_values: false },
};

const { mappings } = template.template;

const unlisted = OPTIONAL_FIELDS.flatMap((field) => {
  const mapping = MAPPING_OF_TYPE[EVENT_FIELDS[field].type];
  return mapping && !(field in mappings.properties) ? [[field, mapping] as const] : [];
});
const properties = { ...mappings.properties, ...Object.fromEntries(unlisted) };

/** The mapping is strict, so a field of an event that the JSON does not list is mapped by its type. */
export const eventsTemplate = {
  ...template,
  template: { ...template.template, mappings: { ...mappings, properties } },
};
