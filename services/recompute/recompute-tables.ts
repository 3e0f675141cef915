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
import type { BulkTables, RecomputeReport } from '../ports/stores.js';

/** One stored table, and the similarity tables made from it. */
export interface Share {
  source: Table<Tally>;
  /** With counts taken as 1, the cosine is shared / sqrt(|A| × |B|). */
  binary: boolean;
  ofRows: SimilarityName;
  ofColumns?: SimilarityName;
}

/** The work, in shares that threads can take in turn. The longest come first. */
export const SHARES: Share[] = [
  { source: userHistory, binary: true, ofRows: 'ux', ofColumns: 'px' },
  { source: userProfile, binary: false, ofRows: 'us' },
  { source: productProfile, binary: false, ofRows: 'ps' },
  { source: userInterest, binary: false, ofRows: 'ui' },
];

/** Replaces a share's similarity tables. `checkStop` is called before each row is written, and may throw. */
export async function recomputeShare(
  bulk: BulkTables,
  share: Share,
  checkStop: () => void,
): Promise<RecomputeReport['tables']> {
  const reports: RecomputeReport['tables'] = [];
  let since = performance.now();
  for await (const [name, source] of matricesOf(bulk, share)) {
    const { search, recall } = planSearch(source.matrix);
    await bulk.replace(similarityTables[name], checked(neighbourRows(source, search), checkStop));
    const tookMs = Math.round(performance.now() - since);
    reports.push({ name, rows: source.matrix.height, exact: recall === undefined, recall, tookMs });
    since = performance.now();
  }
  return reports;
}

/** For each of a share's tables, the matrix whose rows it compares. */
export async function* matricesOf(bulk: BulkTables, share: Share): AsyncGenerator<[SimilarityName, NamedMatrix]> {
  const matrix = await readMatrix(bulk, share.source, share.binary);
  if (share.ofColumns) yield [share.ofColumns, transposeNamed(matrix)];
  yield [share.ofRows, matrix];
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
