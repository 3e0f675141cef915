import type { Product } from '../../../schema/catalogue.js';
import { chunksOf } from '../calls/server-calls.js';
import type { Database, Sql } from './database.js';
import { PRODUCT_COLUMNS, PRODUCT_TABLES, readProduct, upsert, type ProductRow } from './product-rows.js';

const PAGE_ROWS = 5000;

/** Differs after any change to a product's two rows. */
export const STAMP = "cast(concat_ws('|', p.changed_at, c.changed_at) as binary)";

export interface Changes {
  /** Undefined stands for deleted. */
  products: Map<string, Product | undefined>;
  documents: { collection: string; id: string; value: unknown }[];
}

export async function currentVersion(sql: Sql): Promise<number> {
  const [row] = await sql.rows<{ version: number }>('select version from {catalogue_version}');
  return row!.version;
}

/** Runs a change under the next version. Such changes take turns, so whoever sees a version sees all before it. */
export function withNextVersion<Result>(
  database: Database,
  call: string,
  change: (sql: Sql, version: number) => Promise<Result>,
): Promise<Result> {
  return database.transaction(call, async (sql) => {
    await sql.change('update {catalogue_version} set version = version + 1');
    return change(sql, await currentVersion(sql));
  });
}

/** Records that these products were created, changed or deleted at this version. */
export async function markProducts(sql: Sql, version: number, ids: readonly Buffer[]): Promise<void> {
  for (const chunk of chunksOf(ids, PAGE_ROWS)) {
    const found = await sql.rows<{ id: Buffer; stamp: Buffer }>(
      `select p.id, ${STAMP} as stamp from ${PRODUCT_TABLES} where p.id in (?)`,
      [chunk],
    );
    const stamps = new Map(found.map(({ id, stamp }) => [id.toString('hex'), stamp]));
    const rows = chunk.map((id) => [id, version, stamps.get(id.toString('hex'))]);
    await upsert(sql, '{product_version}', ['id', 'version', 'stamp'], rows);
  }
}

/** Whatever changed after a version, as it is now. */
export async function changesSince(sql: Sql, version: number): Promise<Changes> {
  const products: Changes['products'] = new Map();
  let after = { version: version + 1, id: Buffer.alloc(0) as Buffer };
  for (let full = true; full;) {
    const rows = await sql.rows<ProductRow & { version: number }>(
      `select ${PRODUCT_COLUMNS}, v.id, v.version
       from {product_version} v left join {product} p on p.id = v.id left join {contact} c on c.id = v.id
       where v.version > ? or (v.version = ? and v.id > ?) order by v.version, v.id limit ${PAGE_ROWS}`,
      [after.version, after.version, after.id],
    );
    for (const { version: _, ...row } of rows) {
      products.set(row.id.toString(), row.available === null ? undefined : readProduct(row));
    }
    full = rows.length === PAGE_ROWS;
    if (full) after = rows.at(-1)!;
  }
  const rows = await sql.rows<{ collection: Buffer; id: Buffer; value: string | null }>(
    'select collection, id, value from {document} where version > ?',
    [version],
  );
  const documents = rows.map(({ collection, id, value }) => ({
    collection: collection.toString(),
    id: id.toString(),
    value: value === null ? undefined : (JSON.parse(value) as unknown),
  }));
  return { products, documents };
}
