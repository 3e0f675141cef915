import { afterAll, beforeAll, expect, it } from 'vitest';
import { JOB_NAMES } from '../../jobs/index.js';
import { totals } from '../../jobs/log-import/tables.js';
import { Tally } from '../../jobs/rows/tally.js';
import { similarityTables } from '../../jobs/similarity/tables.js';
import { productHistory, userHistory } from '../../jobs/user-history/tables.js';
import { toProduct } from '../../schema/catalogue.js';
import { UsageError } from '../../schema/errors.js';
import { compareIds } from '../../schema/id.js';
import { openBulkTables } from '../../services/bootstrap/open.js';
import { eventsOf, hotAt, ranked } from '../support/obvious.js';
import { AWKWARD_IDS, HOUR, sampleShop } from '../support/sample-shop.js';
import { startShop } from '../support/shop.js';

// What the ports promise, asked of whichever adapters the suite runs on.

const { events, userIds } = sampleShop({ events: 900, days: 2 });
const arrivedAt = Date.now();
const impression = { kind: 'impression', userId: '', recommendationId: 'r', productIds: ['p1'], time: arrivedAt };
const rejection = { reason: 'action: is missing', input: '{"a":"商品"}', origin: 'api' };
const byId = (entries) => entries.toSorted(([a], [b]) => compareIds(a, b));
let shop, stores;

async function collect(batches) {
  const all = [];
  for await (const batch of batches) all.push(...batch);
  return all;
}

beforeAll(async () => {
  ({ stores } = shop = await startShop());
  await stores.intake.submit({ events: events.slice(0, 300), rejections: [rejection], arrivedAt });
  await stores.intake.submit({ events: [], arrivedAt }, { wait: true });
  await stores.intake.submit({ events: events.slice(200, 500), controls: [impression], arrivedAt }, { wait: true });
  for (const at of [500, 700]) await stores.intake.load({ events: events.slice(at, at + 200), arrivedAt });
  await stores.intake.settle();
});
afterAll(() => shop.close());

it('counts each event once, however it came in', async () => {
  const streamTime = events.at(-1).time;
  expect(await stores.live.counters()).toMatchObject({
    events: 900,
    rejected: 1,
    streamTime,
    firstTime: events[0].time,
  });
  expect(await stores.tables.read((rows) => rows.get(totals, 0).events)).toBe(900);
  expect(await stores.intake.lags()).toEqual(Object.fromEntries(JOB_NAMES.map((job) => [job, 0])));
  expect((await stores.health()).filter(({ fault }) => fault)).toEqual([]);
});

it('reads rows whole or by entry, and an absent one as empty', async () => {
  for (const userId of [...AWKWARD_IDS, 'nobody']) {
    const expected = ranked(eventsOf(events, 'userId', userId).map(({ productId }) => productId));
    const counts = await stores.tables.read((rows) => AWKWARD_IDS.map((id) => rows.count(userHistory, userId, id)));
    expect(counts).toEqual(AWKWARD_IDS.map((id) => new Map(expected).get(id) ?? 0));
    expect(byId(await stores.tables.read((rows) => rows.get(userHistory, userId).entries()))).toEqual(byId(expected));
  }
});

it('pages through cells in byte order, and refuses a cursor that it did not give', async () => {
  for (const productId of ['商品😀', 'nul\0']) {
    const cells = [];
    for (let page = { next: undefined }, first = true; first || page.next; first = false) {
      page = await stores.tables.cells(productHistory, productId, { limit: 2, cursor: page.next });
      cells.push(...page.items);
    }
    expect(cells).toEqual(byId(ranked(eventsOf(events, 'productId', productId).map(({ userId }) => userId))));
  }
  expect(await stores.tables.cells(productHistory, 'none', { limit: 5 })).toEqual({ items: [] });
  await expect(stores.tables.cells(productHistory, 'p1', { limit: 5, cursor: '!' })).rejects.toThrow(UsageError);
});

it('ranks any window exactly, with ties to the smaller id', async () => {
  for (const window of shop.config.hotWindows) {
    for (const at of [events[0].time - 30 * HOUR, events[400].time, events.at(-1).time]) {
      const end = at - (at % window.slideMs) + window.slideMs;
      expect(await stores.live.hot(window, end, 7)).toEqual(hotAt(events, window, at).slice(0, 7));
    }
  }
});

it("keeps the log whole, with each user's events in order", async () => {
  const logged = await collect(stores.log.scan());
  expect(logged).toHaveLength(900);
  for (const userId of userIds) {
    const own = events.filter((event) => event.userId === userId).map((event) => ({ ...event, arrivedAt }));
    expect(logged.filter((event) => event.userId === userId)).toEqual(own);
    expect(await collect(stores.log.scan(userId))).toEqual(own);
  }
  expect(await collect(stores.log.controls())).toEqual([impression]);
  expect((await stores.log.rejections({ limit: 5 })).items).toEqual([{ ...rejection, arrivedAt }]);
  const { items } = await stores.log.search({ userId: 'a b ', action: 'view' }, { limit: 1000 });
  const views = events.filter(({ userId, action }) => userId === 'a b ' && action === 'view');
  expect(items.map(({ id }) => id)).toEqual(views.map(({ id }) => id).reverse());
});

it('keeps products apart that differ only in case, accent or a space', async () => {
  await stores.catalogue.putProducts(AWKWARD_IDS.map((id) => toProduct({ id })));
  expect(await stores.catalogue.deleteProduct('a b')).toBe(true);
  const kept = AWKWARD_IDS.filter((id) => id !== 'a b').sort(compareIds);
  expect((await stores.catalogue.listProducts(undefined, { limit: 99 })).items.map(({ id }) => id)).toEqual(kept);
  expect([...(await stores.catalogue.view()).deleted]).toEqual(['a b']);
});

it('scans a whole table, and replaces a similarity table with nothing left over', async () => {
  const bulk = await openBulkTables(shop.config);
  const list = (id) => [id, new Tally(['z', id], [0.75, 0.5])];
  const stored = async (table) => byId((await collect(bulk.scan(table))).map(([key, row]) => [key, row.entries()]));
  expect((await stored(userHistory)).map(([key]) => key)).toEqual(userIds.toSorted(compareIds));
  for (const ids of [AWKWARD_IDS, AWKWARD_IDS.slice(3, 9), []]) {
    await bulk.replace(similarityTables.px, ids.map(list));
    expect(await stored(similarityTables.px)).toEqual(byId(ids.map(list).map(([key, row]) => [key, row.entries()])));
  }
  await bulk.close();
});

it('recomputes on request, and remembers the run', async () => {
  const report = await stores.recompute.run();
  expect(report.events).toBe(900);
  expect(await stores.recompute.state()).toEqual({ running: false, last: report });
  expect(await stores.tables.read((rows) => rows.get(similarityTables.px, 'p1').size)).toBeGreaterThan(0);
});
