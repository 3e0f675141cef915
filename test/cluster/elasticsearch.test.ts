import { describe, expect, it, onTestFinished, vi } from 'vitest';
import template from '../../schema/elasticsearch/events.json' with { type: 'json' };
import { UnavailableError, UsageError } from '../../schema/errors.js';
import { SearchIndices } from '../../services/storage/elasticsearch/search.js';
import { dropIndices } from '../support/drop.mjs';
import { AWKWARD_IDS, closing, scratchSettings, wireTo } from '../support/one-server.js';

const T = 1_700_000_000_000;
const view = (fields) => ({ userId: 'u', productId: 'p', action: 'view', time: T, arrivedAt: T, ...fields });
const refusal = (fields) => ({ reason: 'action: is missing', input: '{}', origin: 'api', arrivedAt: T, ...fields });
const at = (offset, events, rejections = []) => ({ partition: 0, offset, events, rejections });

async function openIndices() {
  const settings = scratchSettings();
  const indices = closing(new SearchIndices(settings));
  onTestFinished(() => dropIndices(settings));
  await indices.setup();
  const url = (path) => new URL(`/${settings.prefix}${path}`, settings.elasticsearchUrl);
  const get = async (path) => (await fetch(url(path))).json();
  const all = async (query = {}) => (await indices.search(query, { limit: 100 })).items;
  return { settings, indices, url, get, all };
}

describe('the events index', () => {
  it('keeps identical events, but not a replay, and gives them back whole, latest arrival first', async () => {
    const { indices, all } = await openIndices();
    const full = view({ id: 'e', channel: 'app', orderId: '1', quantity: 1.5, value: -39.9, recommendationId: 'r' });
    const records = [at(9, [view(), view()]), at(10, [{ ...full, level: 1, product: { tags: [] } }])];
    await indices.add(records);
    await indices.setup();
    await indices.add(records);
    expect(await all()).toEqual([full, view(), view()]);
  });

  it('adds the fields that an index of an older Freshet lacks, and removes what came by one way', async () => {
    const { indices, url, all } = await openIndices();
    const { via: _via, ...properties } = template.template.mappings.properties;
    const put = (path, body) =>
      fetch(url(path), { method: 'PUT', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) });
    await fetch(url('events'), { method: 'DELETE' });
    await fetch(new URL(`/_index_template${url('events').pathname}`, url('')), { method: 'DELETE' });
    expect((await put('events', { mappings: { dynamic: 'strict', properties } })).ok).toBe(true);

    const events = ['file:1:', 'file:12:', undefined].map((via) => view({ via, maxValue: 5 }));
    await indices.add([at(0, events, [refusal({ via: 'file:1:till' }), refusal()])]);
    expect(await indices.removeVia('file:1:')).toBe(1);
    expect(await all()).toEqual([view(), view({ via: 'file:12:' })]);
  });

  it('filters by exact ids, by action and by a half-open time range', async () => {
    const { indices, all } = await openIndices();
    const events = AWKWARD_IDS.map((id, i) => view({ userId: id, productId: id, time: i, action: i ? 'view' : 'buy' }));
    await indices.add([at(0, events)]);
    for (const event of events)
      expect(await all({ userId: event.userId, productId: event.productId })).toEqual([event]);
    expect(await all({ action: 'buy' })).toEqual([events[0]]);
    expect(await all({ from: 2, to: 4 })).toEqual([events[3], events[2]]);
    expect(await all({ to: 2000 })).toHaveLength(events.length);
  });

  it('pages past the 10,000 that one search gives, and erases as many', async () => {
    const { indices, all } = await openIndices();
    const events = Array.from({ length: 10_002 }, (_, time) => view({ time }));
    await indices.add([at(0, events)]);
    const first = await indices.search({}, { limit: 10_000 });
    const rest = await indices.search({}, { limit: 2, cursor: first.next });
    expect([first.items.length, rest]).toEqual([10_000, { items: [events[1], events[0]] }]);
    await expect(indices.search({}, { limit: 1, cursor: 'nonsense' })).rejects.toThrow(UsageError);
    await indices.erase(['u']);
    expect(await all()).toEqual([]);
  });

  it('takes any context without growing its mapping, and can search the plain fields', async () => {
    const { indices, all, get } = await openIndices();
    const mapping = await get('events/_mapping');
    const contexts = [
      Object.fromEntries(Array.from({ length: 1500 }, (_, i) => [`f${i}`, i])),
      JSON.parse('{"__proto__": {"a": 1}, "": 1, "a..b": 2, ".": 3, "\\u0000": 4, "odd": "\\ud83d", "nil": null}'),
      { city: '杭州', long: '长'.repeat(8000) },
      { city: { name: 'Lyon' } },
    ];
    await indices.add([
      at(
        0,
        contexts.map((context) => view({ context })),
      ),
    ]);
    expect(JSON.stringify((await all()).map(({ context }) => context))).toBe(JSON.stringify(contexts.toReversed()));
    expect(await get('events/_mapping')).toEqual(mapping);
    expect((await get('events/_count?q=context.city:杭州')).count).toBe(1);
  });

  it('shows a lone event to other clients unasked', async () => {
    const { indices, get } = await openIndices();
    await indices.add([at(0, [view()])]);
    await vi.waitFor(async () => expect((await get('events/_count')).count).toBe(1), 5000);
  });

  it('erases a user for good through a replay, but not what they did afterwards', async () => {
    const { indices, all } = await openIndices();
    const before = at(1, [view(), view({ userId: 'other' })], [refusal({ userId: 'u' }), refusal()]);
    const after = at(3, [view({ productId: 'later' })]);
    for (let run = 0; run < 2; run++) {
      await indices.add([before]);
      await indices.erase(['u'], { partition: 0, offset: 2 });
      await indices.add([after]);
    }
    await indices.add([before]);
    expect(await all()).toEqual([view({ productId: 'later' }), view({ userId: 'other' })]);
    expect(await indices.rejections({ limit: 9 })).toEqual({ items: [refusal()] });
  });
});

it('expires each index by its own time', async () => {
  const { indices, all } = await openIndices();
  await indices.add([at(0, [view({ time: T - 1 }), view()], [refusal({ arrivedAt: T - 1 }), refusal()])]);
  const lists = [T - 1, T].map((end) => ({ window: '1h', end, version: 1, items: [['p', 1]] }));
  await indices.topProducts.put(lists, () => undefined);
  await indices.expire({});
  expect(await all()).toHaveLength(2);
  await indices.expire({ eventsBefore: T, rejectionsBefore: T, windowsBefore: T });
  await indices.topProducts.refresh();
  expect([await all(), (await indices.rejections({ limit: 9 })).items]).toEqual([[view()], [refusal()]]);
  expect((await indices.topProducts.search({})).map(({ _id }) => _id)).toEqual([`1h:${T}:1`]);
});

it("keeps a window's newer list when a stalled writer sends an older one", async () => {
  const { topProducts } = (await openIndices()).indices;
  await topProducts.put([{ window: '1h', end: T, version: 5, items: [['new', 5]] }], () => 'Lamp');
  await topProducts.put([{ window: '1h', end: T, version: 4, items: [['old', 4]] }], () => 'Vase');
  await topProducts.refresh();
  expect((await topProducts.search({})).map(({ _source }) => _source)).toEqual([
    { productid: 'new', times: 5, windowEnd: '2023-11-14T22:13:20.000Z', window: '1h', rank: 1, name: 'Lamp' },
  ]);
});

describe('faults', () => {
  it('fails a bulk whose items are refused, as on a full disk', async () => {
    const { indices, url } = await openIndices();
    await fetch(url('events/_block/write'), { method: 'PUT' });
    await expect(indices.add([at(0, [view()])])).rejects.toThrow(/elasticsearch is unavailable: cluster_block/);
  });

  it('asks for setup when an index is missing', async () => {
    expect((await closing(new SearchIndices(scratchSettings())).health()).fault).toMatch(/run freshet setup/);
  });

  it('is unavailable while the wire is cut or silent, and recovers', async () => {
    const { settings } = await openIndices();
    const wire = await wireTo(settings.elasticsearchUrl);
    const far = closing(new SearchIndices({ ...settings, elasticsearchUrl: wire.url }));
    wire.silence();
    expect((await far.health()).fault).toMatch(/^elasticsearch is unavailable/);
    wire.cut();
    await expect(far.add([at(0, [view()])])).rejects.toThrow(UnavailableError);
    await expect(far.search({}, { limit: 1 })).rejects.toThrow(UnavailableError);
    wire.mend();
    await far.add([at(0, [view()])]);
    expect(await far.health()).toEqual({ store: 'elasticsearch' });
  });
});
