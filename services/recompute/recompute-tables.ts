import { productProfile } from '../../jobs/product-profile/tables.js';
import type { Table } from '../../jobs/rows/table.js';
import type { Tally } from '../../jobs/rows/tally.js';
import { MatrixBuilder, transposeNamed, type NamedMatrix } from '../../jobs/similarity/matrix-builder.js';
import { neighbourRows } from '../../jobs/similarity/neighbours.js';
import { planSearch } from '../../jobs/similarity/plan.js';
import { similarityTables, type SimilarityName } from '../../jobs/similarity/tables.js';
import { userHistory } from '../../jobs/user-history/tables.js';
import { userInterest } from '../../jobs/user-interest/tables.js';
import { userProfile } from '../../jobs/user-profile/tables.js';
import type { BulkTables, RecomputeReport } from '../stores/ports.js';

/** Replaces the five similarity tables, one after the other. `checkStop` is called before each row is written, and may throw. */
export async function recomputeTables(bulk: BulkTables, checkStop: () => void): Promise<RecomputeReport['tables']> {
  const reports: RecomputeReport['tables'] = [];
  let since = performance.now();
  for await (const [name, source] of sourcesOf(bulk)) {
    const { search, recall } = planSearch(source.matrix);
    await bulk.replace(similarityTables[name], checked(neighbourRows(source, search), checkStop));
    const tookMs = Math.round(performance.now() - since);
    reports.push({ name, rows: source.matrix.height, exact: recall === undefined, recall, tookMs });
    since = performance.now();
  }
  return reports;
}

/** For each table, the matrix whose rows it compares. With counts taken as 1, the cosine is shared / sqrt(|A| × |B|). */
export async function* sourcesOf(bulk: BulkTables): AsyncGenerator<[SimilarityName, NamedMatrix]> {
  yield* bothSides(await readMatrix(bulk, userHistory, true));
  yield ['ps', await readMatrix(bulk, productProfile, false)];
  yield ['us', await readMatrix(bulk, userProfile, false)];
  yield ['ui', await readMatrix(bulk, userInterest, false)];
}

function* bothSides(histories: NamedMatrix): Generator<[SimilarityName, NamedMatrix]> {
  yield ['px', transposeNamed(histories)];
  yield ['ux', histories];
}

export async function readMatrix(bulk: BulkTables, table: Table<Tally>, binary: boolean): Promise<NamedMatrix> {
  const builder = new MatrixBuilder();
  for await (const batch of bulk.scan(table)) for (const [id, row] of batch) builder.add(id, row);
  return builder.build(binary);
}

function* checked<Item>(items: Iterable<Item>, check: () => void): Generator<Item> {
  for (const item of items) {
    check();
    yield item;
  }
  check();
}
