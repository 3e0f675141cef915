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

export async function recomputeTables(bulk: BulkTables): Promise<RecomputeReport['tables']> {
  const reports: RecomputeReport['tables'] = [];
  let since = performance.now();
  const write = async (name: SimilarityName, source: NamedMatrix) => {
    const { search, recall } = planSearch(source.matrix);
    await bulk.replace(similarityTables[name], neighbourRows(source, search));
    reports.push({
      name,
      rows: source.matrix.height,
      exact: recall === undefined,
      recall,
      tookMs: Math.round(performance.now() - since),
    });
    since = performance.now();
  };
  const histories = await readMatrix(bulk, userHistory, true);
  await write('px', transposeNamed(histories));
  await write('ux', histories);
  await write('ps', await readMatrix(bulk, productProfile, false));
  await write('us', await readMatrix(bulk, userProfile, false));
  await write('ui', await readMatrix(bulk, userInterest, false));
  return reports;
}

async function readMatrix(bulk: BulkTables, table: Table<Tally>, binary: boolean): Promise<NamedMatrix> {
  const builder = new MatrixBuilder();
  for await (const batch of bulk.scan(table)) for (const [id, row] of batch) builder.add(id, row);
  return builder.build(binary);
}
