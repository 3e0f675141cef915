import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { runInThisContext } from 'node:vm';
import { expect, onTestFinished, test } from 'vitest';
import { readEventValue } from '../../schema/event-forms.js';
import { EVENT_FIELDS, OPTIONAL_FIELDS, OWN_FIELDS } from '../../schema/event.js';
import { eventOf, eventWrites } from '../../services/storage/elasticsearch/documents.js';
import { eventsTemplate } from '../../services/storage/elasticsearch/events-template.js';
import { csv, eventsOf, lines } from '../importer/reading.js';
import { freshet } from '../support/command.js';
import { scratchFolder, startShop } from '../support/shop.js';

const TIME = '2026-03-01T10:00:00.000Z';

const EXAMPLE_OF_TYPE = {
  label: (field) => `a ${field}`,
  text: (field) => `the text of ${field}`,
  amount: (field) => OPTIONAL_FIELDS.indexOf(field) + 0.5,
  context: () => ({ colour: 'red' }),
};

/** An event with a value of its own in every field that can be posted. */
function fullEvent(userId) {
  const posted = OPTIONAL_FIELDS.filter((field) => !(field in OWN_FIELDS));
  const values = posted.map((field) => [field, EXAMPLE_OF_TYPE[EVENT_FIELDS[field].type](field)]);
  return { userId, productId: 'mug', action: 'buy', time: TIME, ...Object.fromEntries(values) };
}

async function openShop() {
  const shop = await startShop();
  onTestFinished(() => shop.close());
  const run = async (...args) =>
    expect(await freshet([...args, '--data', shop.config.data])).toMatchObject({ code: 0 });
  const events = async () =>
    (await shop.all('/v1/events')).map(({ arrivedAt: _arrivedAt, ...event }) => event).toReversed();
  return { send: shop.send, run, events };
}

test('every field goes from a post, a CSV and JSON Lines to the log, an export, and the shop that imports it', async () => {
  const folder = scratchFolder();
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const events = ['posted', 'from-csv', 'from-json'].map(fullEvent);
  const { context, ...fields } = events[1];
  const row = { ...fields, ...context };
  writeFileSync(join(folder, 'a.csv'), csv([Object.keys(row), Object.values(row)]));
  writeFileSync(join(folder, 'b.jsonl'), lines(JSON.stringify(events[2])));

  const shop = await openShop();
  await shop.send(events[0]);
  await shop.run('import', 'events', join(folder, 'a.csv'), join(folder, 'b.jsonl'));
  expect(await shop.events()).toEqual(events);

  await shop.run('export', join(folder, 'export'));
  const exported = readFileSync(join(folder, 'export/events.jsonl'), 'utf8').trim().split('\n');
  const ways = [undefined, expect.stringMatching(/^file:/), expect.stringMatching(/^file:/)];
  expect(exported.map((line) => JSON.parse(line))).toEqual(
    events.map((event, at) => ({ ...event, fingerprint: null, via: ways[at] })),
  );
  // Only a browser's purchase has a bound.
  expect([...Object.keys(JSON.parse(exported[1])), 'maxValue']).toEqual(Object.keys(EVENT_FIELDS));

  const copy = await openShop();
  await copy.run('import', 'shop', join(folder, 'export'));
  expect(await copy.events()).toEqual(events);
});

test('every field is in the search document, and the strict mapping names all that the document has', () => {
  const event = { ...fullEvent('ada'), time: 1, via: 'browser', arrivedAt: 2 };
  const [write] = eventWrites([
    { partition: 0, offset: 0, events: [{ ...event, fingerprint: 7, maxValue: 9, streamTime: 3 }] },
  ]);
  const document = JSON.parse(JSON.stringify(write.document));
  expect(eventOf(document)).toEqual(event);
  expect(Object.keys(document).sort()).toEqual(Object.keys(eventsTemplate.template.mappings.properties).sort());
});

test('events have one hidden class, whichever fields they have', async () => {
  setFlagsFromString('--allow-natives-syntax');
  const haveSameClass = runInThisContext('(a, b) => %HaveSameMap(a, b)');
  const kinds = [fullEvent('ada'), { userId: 'bo', productId: 'mug', action: 'view', time: TIME }];
  const posted = Array.from({ length: 200 }, (_, at) => kinds[at % 2]);
  const imported = await eventsOf(lines(...posted.map((event) => JSON.stringify(event))));
  const events = [...imported, ...posted.flatMap((event) => readEventValue(event, Date.now()).events)];
  expect(events.filter((event) => haveSameClass(event, events.at(-1)))).toHaveLength(400);
});
