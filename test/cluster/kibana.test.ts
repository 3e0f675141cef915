import { afterAll, beforeAll, expect, it } from 'vitest';
import { savedObjects } from '../../deploy/kibana/saved-objects.mjs';
import { HOUR_MS } from '../../schema/time.js';
import { SearchIndices } from '../../services/storage/elasticsearch/search.js';
import { dropIndices } from '../support/drop.mjs';
import { scratchSettings } from '../support/one-server.js';

const T = Date.UTC(2026, 2, 1, 10);
const settings = scratchSettings();
const indices = new SearchIndices(settings);
const objects = savedObjects(settings.prefix);
const find = (id) => objects.find((object) => object.id === id);

async function ask(index, path, body) {
  const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
  return (await fetch(new URL(`/${index}/${path}`, settings.elasticsearchUrl), init)).json();
}

beforeAll(async () => {
  await indices.setup();
  const event = (action, channel, time) => ({ userId: 'u', productId: 'p', action, channel, time, arrivedAt: T });
  const events = [event('view', 'web', T), event('view', 'app', T + HOUR_MS), event('buy', 'app', T + HOUR_MS)];
  await indices.add([{ partition: 0, offset: 0, events }]);
  const list = (window, end, counts) => ({ window, end, version: 1, items: Object.entries(counts) });
  const lists = [list('1h', T, { old: 9 }), list('1h', T + HOUR_MS, { b: 3, a: 2 }), list('24h', T, { old: 9 })];
  await indices.topProducts.put(lists, (id) => id.toUpperCase());
  await Promise.all([indices.topProducts.refresh(), indices.search({}, { limit: 1 })]);
});
afterAll(() => dropIndices(settings).finally(() => indices.close()));

/** Runs a saved chart's aggregations, nested as Kibana nests them, and gives its table of rows. */
async function rowsOf(name) {
  const chart = find(`${settings.prefix}freshet-${name}`);
  const [metric, ...buckets] = JSON.parse(chart.attributes.visState).aggs;
  const measure = metric.type === 'count' ? {} : { [metric.id]: { [metric.type]: { field: metric.params.field } } };
  const nest = ({ type, params: { field, size, orderBy, order } }) => {
    if (type === 'date_histogram') return { date_histogram: { field, fixed_interval: '1h' } };
    return {
      [type]: {
        field,
        size,
        order: { [orderBy === metric.id && metric.type === 'count' ? '_count' : orderBy]: order },
      },
    };
  };
  const aggs = buckets.reduceRight(
    (inner, bucket) => ({ next: { ...nest(bucket), aggs: { ...inner, ...measure } } }),
    {},
  );
  const { aggregations, error } = await ask(find(chart.references[0].id).attributes.title, '_search', {
    size: 0,
    aggs,
  });
  expect(error).toBeUndefined();
  const flatten = (node) =>
    node.next
      ? node.next.buckets.flatMap((bucket) => flatten(bucket).map((row) => [bucket.key, ...row]))
      : [[node[metric.id]?.value ?? node.doc_count]];
  return flatten(aggregations);
}

it('gives each data view a real index, with a date as its time field', async () => {
  const views = objects.filter(({ type }) => type === 'index-pattern');
  expect(views).toHaveLength(3);
  for (const { title, timeFieldName } of views.map(({ attributes }) => attributes)) {
    const { fields } = await ask(title, `_field_caps?fields=${timeFieldName}`, {});
    expect(fields[timeFieldName].date).toMatchObject({ searchable: true, aggregatable: true });
  }
});

it('shows only the latest list of each window', async () => {
  expect(await rowsOf('hot-products')).toEqual([
    ['1h', T + HOUR_MS, 1, 'b', 'B', 3],
    ['1h', T + HOUR_MS, 2, 'a', 'A', 2],
    ['24h', T, 1, 'old', 'OLD', 9],
  ]);
});

it('counts the intake, the actions and the channels', async () => {
  expect(await rowsOf('intake')).toEqual([
    [T, 'view', 1],
    [T + HOUR_MS, 'buy', 1],
    [T + HOUR_MS, 'view', 1],
  ]);
  expect(Object.fromEntries(await rowsOf('actions'))).toEqual({ view: 2, buy: 1 });
  expect(Object.fromEntries(await rowsOf('channels'))).toEqual({ app: 2, web: 1 });
});
