import { QUICK_MS, SLOW_MS, type Database, type Sql } from './database.js';
import { PRODUCT_TABLES } from './product-rows.js';
import { markProducts, STAMP, withNextVersion } from './versions.js';

// Finds what the shop has changed in `product` and `contact` by itself. Triggers would be quicker, but they miss
// TRUNCATE and swapped tables, and creating one takes a privilege that hosted servers withhold.

const SEARCH_EVERY_MS = 2000;

/** A large catalogue is searched less often, so that this takes at most a tenth of one of the server's cores. */
const REST_PER_WORK = 9;

/** An update or an insert raises the sum, and a delete lowers the count. Only the index is read. */
const sumsOf = (table: string) => `(select concat_ws(':', count(*), sum(changed_at + 0)) from ${table})`;

/** The version is in it because the shop may delete a row that Freshet has added since the last search. */
const CHECKSUM = `cast(concat_ws('|', version, ${sumsOf('{product}')}, ${sumsOf('{contact}')}) as binary)`;

const postpone = (sql: Sql, ms: number, condition = 'true') =>
  sql.change(`update {edit_search} set due_at = utc_timestamp(6) + interval ? microsecond where ${condition}`, [
    Math.round(ms * 1000),
  ]);

/** Of all the processes that call this, one searches each time that a search is due. */
export async function adoptEditsIfDue(database: Database): Promise<void> {
  const claim = (sql: Sql) => postpone(sql, SEARCH_EVERY_MS, 'due_at <= utc_timestamp(6)');
  if (await database.session('claim-search', QUICK_MS, claim)) await adoptEdits(database);
}

/** Gives a new version to each product whose rows are not as they were at its last. */
export async function adoptEdits(database: Database): Promise<void> {
  const edits = await database.session('search-edits', SLOW_MS, async (sql) => {
    const startedAt = performance.now();
    const [sums] = await sql.rows<{ last: Buffer; now: Buffer }>(
      `select checksum as last, ${CHECKSUM} as now from {edit_search}, {catalogue_version}`,
    );
    const ids = sums!.now.equals(sums!.last) ? undefined : await editedIds(sql);
    const restMs = REST_PER_WORK * (performance.now() - startedAt);
    if (restMs > SEARCH_EVERY_MS) await postpone(sql, restMs);
    return ids && { checksum: sums!.now, ids };
  });
  if (!edits) return;
  if (edits.ids.length) {
    await withNextVersion(database, 'adopt-edits', (sql, version) => markProducts(sql, version, edits.ids));
  }
  await database.session('search-edits', QUICK_MS, (sql) =>
    sql.change('update {edit_search} set checksum = ?', [edits.checksum]),
  );
}

async function editedIds(sql: Sql): Promise<Buffer[]> {
  const rows = await sql.rows<{ id: Buffer }>(
    `select p.id from ${PRODUCT_TABLES} left join {product_version} v on v.id = p.id where not (v.stamp <=> ${STAMP})
     union all
     select v.id from {product_version} v left join {product} p on p.id = v.id
     where p.id is null and v.stamp is not null`,
  );
  return rows.map(({ id }) => id);
}
