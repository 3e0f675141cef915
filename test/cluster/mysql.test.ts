import { createConnection } from 'mysql2/promise';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { compareIds } from '../../schema/id.js';
import { UnavailableError, UsageError } from '../../schema/errors.js';
import { newEvent } from '../../schema/event.js';
import { PurchaseBounds } from '../../services/api/events/purchase-bounds.js';
import { storeSeconds } from '../../services/platform/metrics.js';
import { MysqlCatalogue } from '../../services/storage/mysql/catalogue.js';
import { writeReportTable } from '../../services/storage/mysql/report-table.js';
import { dropSqlTables } from '../support/drop.mjs';
import { AWKWARD_IDS, closing, scratchSettings, wireTo } from '../support/one-server.js';

const plain = (id, fields = {}) => ({ id, available: true, attributes: {}, ...fields });

async function openShop() {
  const settings = scratchSettings();
  const catalogue = closing(new MysqlCatalogue(settings));
  const connection = await createConnection({ uri: settings.mysqlUrl, timezone: 'Z' });
  onTestFinished(() => dropSqlTables(settings).finally(() => connection.end()));
  await catalogue.setup();
  const sql = async (text) => (await connection.query(text.replaceAll('#', settings.prefix)))[0];
  return { settings, catalogue, other: closing(new MysqlCatalogue(settings)), sql };
}

const productsSoon = (catalogue, products) =>
  vi.waitFor(async () => expect([...(await catalogue.view()).products.values()]).toEqual(products), 15_000);

describe('migrations', () => {
  it('run once when several processes set up together, and again after a crash half-way', async () => {
    const { catalogue, other, sql } = await openShop();
    await catalogue.putProducts([plain('p')]);
    await sql('delete from #migration');
    expect((await catalogue.health()).fault).toMatch(/001-catalogue.sql: run freshet setup/);
    await Promise.all([catalogue.setup(), other.setup()]);
    expect(await other.health()).toEqual({ store: 'mysql' });
    expect([...(await other.view()).products.keys()]).toEqual(['p']);
  });

  it('leave tables of format 1 readable, and add their other ids at the first write', async () => {
    const { catalogue, other, sql } = await openShop();
    await sql('alter table #product drop column other_ids');
    await sql("delete from #migration where name like '004-%'");
    await sql("insert into #product (id) values ('old')");
    await productsSoon(other, [plain('old')]);
    expect(await other.health()).toEqual({ store: 'mysql' });
    await catalogue.putProducts([plain('p', { otherIds: ['sku'] })]);
    await productsSoon(other, [plain('old'), plain('p', { otherIds: ['sku'] })]);
  });

  it('are asked for by name when missing, and refuse newer tables', async () => {
    await expect(closing(new MysqlCatalogue(scratchSettings())).view()).rejects.toThrow(/run freshet setup/);
    const { catalogue, sql } = await openShop();
    await sql("insert into #migration values ('999-later.sql')");
    await expect(catalogue.setup()).rejects.toThrow(/newer version/);
  });
});

describe('the catalogue', () => {
  it('keeps awkward ids and text apart and whole, and lists them in byte order', async () => {
    const { catalogue, other } = await openShop();
    const attributesOf = (id) => Object.fromEntries([[id, [id, 'x']]]);
    const products = AWKWARD_IDS.map((id) =>
      plain(id, { name: id, groupId: id, price: 0.1, attributes: attributesOf(id) }),
    );
    await catalogue.putProducts(products);
    await catalogue.putUsers(AWKWARD_IDS.map((id) => ({ id, name: id, age: 0 })));
    expect((await other.view()).products).toEqual(new Map(products.map((product) => [product.id, product])));
    expect(await other.getUsers(['a ', 'nobody'])).toEqual(new Map([['a ', { id: 'a ', name: 'a ', age: 0 }]]));
    const first = await other.listProducts(undefined, { limit: 7 });
    const rest = await other.listProducts(undefined, { limit: 5, cursor: first.next });
    expect([...first.items, ...rest.items].map(({ id }) => id)).toEqual(AWKWARD_IDS.toSorted(compareIds));
    expect(rest.next).toBeUndefined();
  });

  it('searches ids and names in any case, with no wildcards', async () => {
    const { catalogue } = await openShop();
    await catalogue.putProducts([plain('SKU-1', { name: 'École 100%' }), plain('b', { name: 'ecole 😀' }), plain('c')]);
    const found = async (q) => (await catalogue.listProducts(q, { limit: 9 })).items.map(({ id }) => id);
    for (const q of ['sku', 'éCOLE', '%']) expect(await found(q)).toEqual(['SKU-1']);
    expect([await found('😀'), await found('😁'), await found('_')]).toEqual([['b'], [], []]);
  });

  it('takes a batch that is larger than a statement or a page, and half a surrogate pair', async () => {
    const { catalogue, other } = await openShop();
    const many = Array.from({ length: 5001 }, (_, i) =>
      plain(`p${i}`, { description: '长'.repeat(i < 400 ? 20_000 : 1) }),
    );
    await catalogue.putProducts([...many, plain('odd', { attributes: { color: '\ud83d' } })]);
    expect((await other.view()).products.size).toBe(5002);
  });

  it("shows another process's changes in the very next view, and loses none of them in a race", async () => {
    const { catalogue, other } = await openShop();
    await catalogue.putProducts([plain('p', { price: 0 })]);
    const raise = async (writer, reader) => {
      const { price } = await writer.updateProduct('p', (product) => ({ ...product, price: product.price + 1 }));
      expect((await reader.view()).products.get('p').price).toBeGreaterThanOrEqual(price);
    };
    await Promise.all(
      Array.from({ length: 30 }, (_, i) => (i % 2 ? raise(catalogue, other) : raise(other, catalogue))),
    );
    expect((await other.view()).products.get('p').price).toBe(30);

    await catalogue.putDocument('rules', 'r', { pin: 1 });
    await other.putDocument('rules', 'r', { pin: 2 }, { ifAbsent: true });
    expect((await other.view()).documents('rules').get('r')).toEqual({ pin: 1 });
    expect([await catalogue.deleteDocument('rules', 'r'), await catalogue.deleteProduct('p')]).toEqual([true, true]);
    const view = await other.view();
    expect([view.documents('rules').size, view.products.size, [...view.deleted]]).toEqual([0, 0, ['p']]);
  });

  it('answers a thousand views of an unchanged catalogue with one query', async () => {
    const { catalogue } = await openShop();
    await catalogue.view();
    storeSeconds.reset();
    await Promise.all(Array.from({ length: 1000 }, () => catalogue.view()));
    const { values } = await storeSeconds.get();
    const count = values.find(({ metricName, labels }) => metricName.endsWith('_count') && labels.call === 'view');
    expect(count.value).toBe(1);
  });

  it('ties a visitor to one user when two ask at once, and unties on deletion', async () => {
    const { catalogue, other } = await openShop();
    const [winner, same] = await Promise.all([catalogue.tie('v1', 'ann'), other.tie('v1', 'bob')]);
    expect(same).toBe(winner);
    await catalogue.tie('v2', winner);
    expect(await other.identity('v1')).toEqual({ userId: winner, visitorIds: ['v2', 'v1'] });
    await catalogue.deleteUser(winner);
    expect(await other.identity('v1')).toEqual({ userId: 'v1', visitorIds: [] });
  });

  it('follows a database that was put back to an earlier state', async () => {
    const { settings, catalogue, other } = await openShop();
    await catalogue.putProducts([plain('later')]);
    await catalogue.putDocument('rules', 'later', 1);
    await other.view();
    await dropSqlTables(settings);
    await catalogue.setup();
    await catalogue.putProducts([plain('earlier')]);
    const view = await other.view();
    expect([[...view.products.keys()], view.documents('rules').size]).toEqual([['earlier'], 0]);
  });
});

describe('edits made in SQL', () => {
  it('are seen at once by a process that starts, and read leniently', async () => {
    const { other, sql } = await openShop();
    await sql(
      `insert into #product (id, attributes) values ('p', '{"size": 42, "tags": [1, null], "x": {}}'), ('q', '[]')`,
    );
    const { products } = await other.view();
    expect([...products.values()]).toEqual([plain('p', { attributes: { size: '42', tags: ['1'] } }), plain('q')]);
  });

  it('reach a running process: insert, update, delete and truncate', async () => {
    const { catalogue, sql } = await openShop();
    await catalogue.view();
    await catalogue.putProducts([plain('brief')]);
    await sql("delete from #product where id = 'brief'");
    await productsSoon(catalogue, []);
    await sql("insert into #product (id) values ('p')");
    await sql("insert into #contact (id, price) values ('p', 5)");
    await productsSoon(catalogue, [plain('p', { price: 5 })]);
    await sql('update #contact set price = 6');
    await productsSoon(catalogue, [plain('p', { price: 6 })]);
    await sql('truncate #product');
    await productsSoon(catalogue, []);
    expect([...catalogue.lastView().deleted].sort()).toEqual(['brief', 'p']);
  });

  it('do not hold up Freshet while uncommitted, and are seen when they commit after later changes', async () => {
    const { catalogue, other, sql } = await openShop();
    await catalogue.putProducts([plain('a')]);
    await sql('begin');
    await sql("update #product set available = false where id = 'a'");
    await catalogue.putProducts([plain('b')]);
    await productsSoon(other, [plain('a'), plain('b')]);
    await sql('commit');
    await productsSoon(other, [plain('a', { available: false }), plain('b')]);
  });
});

it.each(['cut', 'silence'])("bounds a browser's purchase by the last prices when the wire is %s", async (fault) => {
  const { settings, catalogue } = await openShop();
  const wire = await wireTo(settings.mysqlUrl);
  const bounds = new PurchaseBounds(closing(new MysqlCatalogue({ ...settings, mysqlUrl: wire.url })), 50);
  const purchases = ['before', 'during'].map((userId) => newEvent(userId, 'p', 'buy', 0));
  await catalogue.putProducts([plain('p', { price: 20 })]);
  await vi.waitFor(() => bounds.mark([purchases[0]]).then(() => expect(purchases[0].maxValue).toBe(20)), 15_000);
  wire[fault]();
  await catalogue.putProducts([plain('p', { price: 30 })]);
  await bounds.mark([purchases[1]]);
  expect(purchases[1].maxValue).toBe(20);
});

it.each(['cut', 'silence'])('is unavailable when the wire is %s, keeps its last view, and recovers', async (fault) => {
  const { settings, catalogue } = await openShop();
  await catalogue.putProducts([plain('p')]);
  const wire = await wireTo(settings.mysqlUrl);
  const far = closing(new MysqlCatalogue({ ...settings, mysqlUrl: wire.url }));
  await far.view();
  wire[fault]();
  await expect(far.view()).rejects.toThrow(UnavailableError);
  await expect(far.putProducts([plain('q')])).rejects.toThrow(UnavailableError);
  expect((await far.health()).fault).toMatch(/^mysql is unavailable/);
  expect(far.lastView().products.has('p')).toBe(true);
  wire.mend();
  await productsSoon(far, [plain('p')]);
});

describe('a report table', () => {
  const columns = [
    { name: 'start', type: 'time' },
    { name: 'window', type: 'text' },
    { name: 'rank', type: 'integer' },
    { name: 'value', type: 'number' },
  ];

  it('is replaced whole, or not at all', async () => {
    const { settings, sql } = await openShop();
    onTestFinished(() => sql('drop table #report'));
    const write = (rows) => writeReportTable(settings.mysqlUrl, `${settings.prefix}report`, columns, rows);
    await write([[0, 'old', 1, 1]]);
    expect(await write([[1_700_000_000_123, "'😀", 2 ** 40, NaN]])).toBe(1);
    const stored = [{ start: new Date(1_700_000_000_123), window: "'😀", rank: 2 ** 40, value: null }];
    async function* failing() {
      for (let i = 0; i < 2500; i++) yield [0, 'half', i, i];
      expect(await sql('select * from #report')).toEqual(stored);
      throw new Error('the source failed');
    }
    const drafts = await sql("show tables like 'freshet_draft%'");
    await expect(write(failing())).rejects.toThrow('the source failed');
    expect(await sql('select * from #report')).toEqual(stored);
    expect(await sql("show tables like 'freshet_draft%'")).toEqual(drafts);
  });

  it("never replaces a table that is not a report, and refuses a name that isn't one", async () => {
    const { settings } = await openShop();
    for (const name of [`${settings.prefix}product`, 'a` b']) {
      await expect(writeReportTable(settings.mysqlUrl, name, columns, [])).rejects.toThrow(UsageError);
    }
  });
});
