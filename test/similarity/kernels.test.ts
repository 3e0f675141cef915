import { describe, expect, test } from 'vitest';
import { ClusterSearch, FullSearch } from '../../jobs/similarity/block-search.js';
import { chooseHubs } from '../../jobs/similarity/hubs.js';
import { neighbourRows } from '../../jobs/similarity/neighbours.js';
import { planSearch } from '../../jobs/similarity/plan.js';
import { SparseSearch } from '../../jobs/similarity/sparse-search.js';
import { Random } from '../../services/demo/random.js';
import { matrixOf, randomTable, slowNeighbours } from './slow-twin.js';

const SEARCHES = {
  sparse: (matrix) => new SparseSearch(matrix),
  'sparse with hubs': (matrix) => new SparseSearch(matrix, chooseHubs(matrix).hubs),
  full: (matrix) => new FullSearch(matrix),
  'every cluster': (matrix) => new ClusterSearch(matrix),
};

const SHAPES = {
  'one row': { rows: 1, columns: 3, mostEntries: 2, mostCount: 2 },
  'few neighbours': { rows: 90, columns: 4000, mostEntries: 3, mostCount: 3 },
  'long-tailed histories': { rows: 700, columns: 300, mostEntries: 12, mostCount: 4, binary: true },
  'a hub in most rows': { rows: 700, columns: 30, mostEntries: 5, mostCount: 2 },
  'masses of equal rows': { rows: 600, columns: 3, mostEntries: 2, mostCount: 2 },
  'thousands of rows that share columns': { rows: 2000, columns: 8, mostEntries: 5, mostCount: 3 },
  'dense profiles': { rows: 300, columns: 40, mostEntries: 60, mostCount: 30 },
  'large counts': { rows: 200, columns: 8, mostEntries: 12, mostCount: 4000 },
  'huge counts, without ties': { rows: 200, columns: 8, fewestEntries: 20, mostEntries: 30, mostCount: 3_000_000 },
};

const listsOf = (named, search) => new Map(neighbourRows(named, search));

function expectList(list, slow) {
  expect(list?.keys ?? []).toEqual(slow.map(([id]) => id));
  expect(Math.max(0, ...slow.map(([, score], rank) => Math.abs(list.counts[rank] - score)))).toBeLessThan(1e-6);
}

describe.each(Object.entries(SHAPES))('%s', (name, shape) => {
  const table = randomTable(new Random(name), shape);
  const named = matrixOf(table, shape.binary);
  const slow = [...table.keys()].slice(0, 40).map((id) => [id, slowNeighbours(table, id, shape.binary)]);

  test.each(Object.entries(SEARCHES))('the %s search agrees with the definition, ties included', (_, create) => {
    const lists = listsOf(named, create(named.matrix));
    for (const [id, expected] of slow) expectList(lists.get(id), expected);
  });
});

test('an empty table has no lists', () => {
  const named = matrixOf(new Map());
  expect([...neighbourRows(named, planSearch(named.matrix).search)]).toEqual([]);
});

test('products that nearly everyone has cost steps in proportion to the rows, and the lists stay exact', () => {
  const random = new Random('hubs');
  const table = randomTable(random, { rows: 3000, columns: 30_000, mostEntries: 3, mostCount: 1 });
  for (const row of table.values()) for (const hub of ['a', 'b', 'c']) if (random.chance(0.7)) row.set(hub, 1);
  const named = matrixOf(table, true);
  const { hubs, steps } = chooseHubs(named.matrix);
  expect(steps).toBeLessThan(30 * table.size);
  const lists = listsOf(named, new SparseSearch(named.matrix, hubs));
  for (const id of [...table.keys()].slice(0, 20)) expectList(lists.get(id), slowNeighbours(table, id, true));
});

describe('a dense table', () => {
  const table = randomTable(new Random('large'), { rows: 4000, columns: 30, mostEntries: 25, mostCount: 9 });
  const named = matrixOf(table);

  test('is exact up to the limit', () => {
    expect(planSearch(named.matrix, 4000).recall).toBeUndefined();
  });

  test('is approximate above it, with the recall that it states', () => {
    const plan = planSearch(named.matrix, 3999);
    const found = listsOf(named, plan.search);
    const truth = listsOf(named, new FullSearch(named.matrix));
    let hits = 0;
    for (const [id, { counts }] of truth)
      hits += found.get(id).counts.filter((score) => score >= counts.at(-1) - 0.001).length;
    const recall = hits / (50 * truth.size);
    expect(recall).toBeGreaterThan(0.95);
    expect(recall).toBeLessThan(1);
    expect(Math.abs(plan.recall - recall)).toBeLessThan(0.01);
  });
});
