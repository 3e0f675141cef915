import fc from 'fast-check';

const AWKWARD_TEXT = [
  '',
  ' ',
  '0',
  '-1',
  '1e999',
  'NaN',
  '007',
  'a/b',
  '..',
  '%',
  '%zz',
  '\0',
  'a\nb',
  '商品😀',
  '__proto__',
  'constructor',
  "'; --",
  '=1+1',
  'x'.repeat(256),
  '商'.repeat(300),
  '9999-12-31',
  '0000-00-00',
  '1970-01-01',
  '253402300799999',
  'W10',
  'bnVsbA',
  'WyJhIiwxXQ',
];
const AWKWARD_NUMBERS = [0, -1, 0.5, 2 ** 31, 2 ** 53, 1e308, -1e308];
/** What the test's shop holds, and text of the forms that parameters take. */
const LIKELY_TEXT = ['u1', 'p1', 'p2', 'view', 'buy', 'true', '1h', 'category', 'category:2', '2026-03-01T10:00:00Z'];

const awkward = fc.oneof(
  fc.constantFrom(...AWKWARD_TEXT, '\ud800', ...AWKWARD_NUMBERS, null, true),
  fc.jsonValue({ maxDepth: 2 }),
);
const mostly = (usual, weight) => fc.oneof({ arbitrary: usual, weight }, { arbitrary: awkward, weight: 1 });

/** Values for a JSON Schema of the document: mostly ones that fit it, so that they get past validation. */
export function valuesFor(schema, document) {
  const inner = (part = {}) => valuesFor(part, document);
  if (schema.$ref) return inner(document.components.schemas[schema.$ref.split('/').at(-1)]);
  const choices =
    schema.anyOf ?? schema.oneOf ?? (Array.isArray(schema.type) && schema.type.map((type) => ({ ...schema, type })));
  if (choices) return fc.oneof(...choices.map(inner));
  if (schema.enum) return mostly(fc.constantFrom(...schema.enum), 20);
  switch (schema.type) {
    case 'object': {
      if (!schema.properties)
        return fc.dictionary(fc.constantFrom(...LIKELY_TEXT, ...AWKWARD_TEXT), inner(schema.additionalProperties), {
          maxKeys: 2,
        });
      const fields = Object.entries(schema.properties).map(([name, part]) => [
        name,
        maybe(inner(part), schema.required?.includes(name)),
      ]);
      return mostly(fc.record(Object.fromEntries(fields)), 20);
    }
    case 'array':
      return mostly(
        fc.array(inner(schema.items), { minLength: schema.minItems, maxLength: (schema.minItems ?? 0) + 2 }),
        20,
      );
    case 'integer':
    case 'number':
      return mostly(fc.constantFrom(schema.minimum ?? 1, schema.maximum ?? 1_772_359_200, 2), 8);
    case 'string':
      return mostly(
        fc.oneof(
          fc.constantFrom(...LIKELY_TEXT),
          fc.constantFrom(schema.example ?? 'p1'),
          fc.constantFrom(...AWKWARD_TEXT),
        ),
        20,
      );
    case 'boolean':
      return mostly(fc.boolean(), 8);
    default:
      return awkward;
  }
}

/** An optional value is mostly left out: with many at once, hardly a request would be valid. */
export const maybe = (values, isRequired) =>
  isRequired ? values : fc.oneof({ arbitrary: fc.constant(undefined), weight: 3 }, { arbitrary: values, weight: 1 });
