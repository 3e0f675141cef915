import { expect, it } from 'vitest';
import { openExamples } from '../../jobs/ranker/learning/example.js';
import { boughtWith } from '../../jobs/ranker/purchases.js';
import { coOccurrences, MOST_PARTNERS, MOST_SHOPPERS } from '../../jobs/ranker/state/co-occurrences.js';
import { productNumbers, userNumbers } from '../../jobs/ranker/state/numbering.js';
import { SEQUENCE_LENGTH, userSequences } from '../../jobs/ranker/state/user-sequence.js';
import { countsAt, DAY, fading, trendPageOf, trendPages } from '../../jobs/ranker/state/trends.js';
import { definedTables } from '../../jobs/rows/table.js';
import { configSchema } from '../../schema/config/index.js';
import { DAY_MS, HOUR_MS } from '../../schema/time.js';
import { ScratchShop } from '../../services/evaluate/scratch-shop.js';
import { driver } from '../jobs/driver.js';
import { event, PLANTED, START } from './planted.js';

const config = configSchema.parse({});
const ranker = () => driver({}, ['ranker']);
const numberOf = (rows, productId) => rows.get(productNumbers, productId).number;
const sequenceOf = (rows, userId) => rows.get(userSequences, rows.get(userNumbers, userId).number);
const rankerTables = () => definedTables.filter(({ name }) => name.startsWith('r_'));
const bytesOf = (table, row) => Buffer.from(table.encode(row));

it('ends in the same rows wherever batches are cut, and whenever rows are stored and read back', () => {
  const log = PLANTED.categories();
  const events = log.events.slice(0, 400).map((one, n) => ({
    ...one,
    action: ['view', 'buy', 'buy', 'cart'][n % 4],
    userId: `u${Math.floor(n / 4) % 9}`,
    time: START + Math.floor(n / 4) * 5 * HOUR_MS - (n % 31 ? 0 : 3 * DAY_MS),
  }));
  const [whole, cut] = [new ScratchShop(config, log), new ScratchShop(config, log)];
  whole.apply(events);
  for (let start = 0; start < events.length; start += 7) {
    cut.apply(events.slice(start, start + 7));
    for (const table of rankerTables()) {
      const all = cut.rows.all(table);
      for (const [key, row] of all) all.set(key, table.decode(bytesOf(table, row)));
    }
  }
  const stored = ({ rows }) =>
    rankerTables().flatMap((table) =>
      [...rows.all(table)].map(([key, row]) => `${table.name} ${key} ${bytesOf(table, row).toString('base64')}`),
    );
  expect(stored(whole).length).toBeGreaterThan(500);
  expect(stored(cut)).toEqual(stored(whole));
});

it('predicts a step from the state before it', () => {
  const { rows, send } = ranker();
  send([event('a', 'old', START), event('b', 'unheard-of', START + 1), event('b', 'old', START + 1)]);
  expect(rows.get(openExamples, 0)).toMatchObject({ products: [numberOf(rows, 'old')], chosen: [0], newChosen: 2 });
});

it('fades a count by its half-life, in any order of arrival and over any span', () => {
  const days = [0, 11, 13, 400, 401, 399, 390, 402];
  const { rows, send } = ranker();
  send(days.map((day, n) => event(`u${n}`, 'p', START + day * DAY_MS)));
  const page = rows.get(trendPages, trendPageOf(1));
  const each = 1 / Math.sqrt(1 + 1 / 20);
  const expected = days.reduce((sum, day) => sum + each * 2 ** (day - 403), 0);
  expect(page[countsAt(1) + DAY] * fading(DAY, page[0], START + 403 * DAY_MS)).toBeCloseTo(expected, 9);
});

it('puts a late event where its time belongs, and does not take it for what came next', () => {
  const { rows, send } = ranker();
  send([event('u', 'a', START), event('u', 'c', START + 2 * HOUR_MS), event('u', 'b', START + HOUR_MS)]);
  const sequence = sequenceOf(rows, 'u');
  expect([0, 1, 2].map((place) => sequence.product(place))).toEqual(['c', 'b', 'a'].map((id) => numberOf(rows, id)));
  expect(rows.get(coOccurrences, numberOf(rows, 'c')).find(numberOf(rows, 'b'))).toBe(-1);
});

it('counts purchases together by their order, or else by user and instant', () => {
  const { rows, send } = ranker();
  const buy = (userId, productId, second, orderId) =>
    event(userId, productId, START + 1000 * second, 'buy', { orderId });
  send([buy('u', 'a', 0, 'o1'), buy('u', 'x', 0, 'o2'), buy('u', 'b', 5, 'o1'), buy('u', 'b', 6, 'o1')]);
  send([buy('v', 'a', 9), buy('v', 'b', 9), buy('v', 'c', 9), event('v', 'y', START + 9000), buy('v', 'z', 10)]);
  expect(Object.fromEntries(boughtWith(rows, 'a'))).toEqual({ b: 2, c: 1 });
  expect(boughtWith(rows, 'nothing')).toEqual([]);
});

it('keeps rows bounded, and the heavy hitters in them', () => {
  const { rows, send } = ranker();
  const after = (n) => (n % 10 ? `rare${n}` : 'usual');
  send(Array.from({ length: 450 }, (_, n) => [event(`u${n}`, 'hub', START), event(`u${n}`, after(n), START)]).flat());
  send(Array.from({ length: 1000 }, (_, n) => event('collector', `p${n}`, START)));
  const hub = rows.get(coOccurrences, numberOf(rows, 'hub'));
  expect(hub.size).toBeLessThanOrEqual(MOST_PARTNERS);
  expect(hub.listShoppers()).toEqual(Array.from({ length: MOST_SHOPPERS }, (_, n) => 451 - MOST_SHOPPERS + n));
  expect(hub.find(numberOf(rows, 'usual'))).toBeGreaterThan(0);
  expect(sequenceOf(rows, 'collector').length).toBe(SEQUENCE_LENGTH);
});

it('keeps nothing of an erased user', () => {
  const { rows, send, submit, stored } = ranker();
  send([event('other', 'a', START), event('gone-user', 'a', START + 1, 'buy'), event('gone-user', 'b', START + 2)]);
  const user = rows.get(userNumbers, 'gone-user').number;
  expect(rows.get(openExamples, 0).user).toBe(user);
  submit({ controls: [{ kind: 'erasure', userId: 'gone-user', time: START }] });
  expect(stored().filter(([, key, bytes]) => key.includes('gone-user') || bytes.includes('gone-user'))).toEqual([]);
  expect(rows.all(userSequences).has(user)).toBe(false);
  expect([...rows.all(coOccurrences).values()].flatMap((row) => row.listShoppers())).not.toContain(user);
  expect(rows.get(openExamples, 0).user).toBe(0);
});

it.each([
  ['paths', { productId: ['p10'] }],
  ['hourly', {}],
])("does not let one user's flood take over the lists of others: %s", async (name, query) => {
  const log = PLANTED[name]();
  const shop = new ScratchShop(config, log);
  shop.apply(log.events);
  const leaders = async () => (await shop.list('best', { limit: 2, ...query })).map((item) => item.productId).sort();
  const before = await leaders();
  const since = log.events.at(-1).time;
  const repeated = (n) => (n % 2 ? 'p10' : `spam${n % 6}`);
  shop.apply(Array.from({ length: 20_000 }, (_, n) => event('bot', repeated(n), since + n, n % 5 ? 'view' : 'buy')));
  expect(await leaders()).toEqual(before);
});
