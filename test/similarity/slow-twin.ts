import { Tally } from '../../jobs/rows/tally.js';
import { MatrixBuilder } from '../../jobs/similarity/matrix-builder.js';

/** Tables here are a Map of id → Map of column → count. */
export function matrixOf(table, binary = false) {
  const builder = new MatrixBuilder();
  for (const [id, row] of table) builder.add(id, new Tally([...row.keys()], [...row.values()]));
  return builder.build(binary);
}

/** One row's best 50 by the definition: against every other row, ordered by exact fractions and then by bytes. */
export function slowNeighbours(table, id, binary = false) {
  const dot = (a, b) => {
    let sum = 0n;
    for (const [column, count] of a) if (b.has(column)) sum += binary ? 1n : BigInt(count * b.get(column));
    return sum;
  };
  const own = table.get(id);
  return [...table]
    .map(([other, row]) => ({ other, shared: dot(own, row), square: dot(row, row) }))
    .filter(({ other, shared }) => other !== id && shared > 0n)
    .sort(
      (a, b) =>
        Number(b.shared ** 2n * a.square - a.shared ** 2n * b.square) ||
        Buffer.compare(Buffer.from(a.other), Buffer.from(b.other)),
    )
    .slice(0, 50)
    .map(({ other, shared, square }) => [other, Number(shared) / Math.sqrt(Number(square * dot(own, own)))]);
}

export function randomTable(random, { rows, columns, fewestEntries = 1, mostEntries, mostCount }) {
  const awkward = ['007', '7', '商品😀', '商品～', '__proto__'];
  const entry = () => [`c${Math.floor(columns * random.next() ** 3)}`, random.between(1, mostCount)];
  return new Map(
    Array.from({ length: rows }, (_, row) => [
      awkward[row] ?? `r${row}`,
      new Map(Array.from({ length: random.between(fewestEntries, mostEntries) }, entry)),
    ]),
  );
}
