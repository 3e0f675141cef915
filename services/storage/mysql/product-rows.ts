import type { Product } from '../../../schema/catalogue.js';
import { bytes, type Sql } from './database.js';

export interface ProductRow {
  id: Buffer;
  /** Null when the product is gone. */
  available: number | null;
  groupId: Buffer | null;
  attributes: string | null;
  name: string | null;
  description: string | null;
  imageUrl: string | null;
  url: string | null;
  price: number | null;
}

/** All but the id, from `product p` and `contact c`. */
export const PRODUCT_COLUMNS =
  'p.available, p.group_id as groupId, p.attributes, c.name, c.description, c.image_url as imageUrl, c.url, c.price';
export const PRODUCT_TABLES = '{product} p left join {contact} c on c.id = p.id';

const MOST_STATEMENT_BYTES = 2_000_000;
const MOST_STATEMENT_ROWS = 2000;

export function withoutNulls<Shape>(fields: { [Name in keyof Shape]: Shape[Name] | null }): Shape {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value != null)) as Shape;
}

export function readProduct(row: ProductRow): Product {
  return withoutNulls<Product>({
    ...row,
    id: row.id.toString(),
    available: Boolean(row.available),
    groupId: row.groupId?.toString() || null,
    attributes: readAttributes(row.attributes),
  });
}

const isScalar = (value: unknown) => value !== null && typeof value !== 'object';

/** The shop may have written the column, so numbers are taken as text, and what cannot be an attribute is left out. */
function readAttributes(json: string | null): Product['attributes'] {
  let object: unknown;
  try {
    object = JSON.parse(json ?? '{}');
  } catch {
    return {};
  }
  if (!object || isScalar(object) || Array.isArray(object)) return {};
  const entries = Object.entries(object).flatMap(([name, value]): [string, string | string[]][] => {
    if (Array.isArray(value)) return [[name, value.filter(isScalar).map(String)]];
    return isScalar(value) ? [[name, String(value)]] : [];
  });
  return Object.fromEntries(entries);
}

const wellFormed = (_: string, value: unknown) => (typeof value === 'string' ? value.toWellFormed() : value);

export async function writeProducts(sql: Sql, products: readonly Product[]): Promise<void> {
  const rows = products.map(({ id, available, groupId, attributes, name, description, imageUrl, url, price }) => ({
    product: [bytes(id), available, groupId && bytes(groupId), JSON.stringify(attributes, wellFormed)],
    contact: [bytes(id), name, description, imageUrl, url, price],
  }));
  const rowsOf = (table: 'product' | 'contact') => rows.map((row) => row[table]);
  await upsert(sql, '{product}', ['id', 'available', 'group_id', 'attributes'], rowsOf('product'));
  await upsert(sql, '{contact}', ['id', 'name', 'description', 'image_url', 'url', 'price'], rowsOf('contact'));
}

/** Creates or replaces rows. Columns that the shop has added keep their values. */
export async function upsert(sql: Sql, table: string, columns: string[], rows: Iterable<unknown[]>): Promise<void> {
  const updates = columns.map((column) => `${column} = values(${column})`);
  const statement = `insert into ${table} (${columns.join()}) values ? on duplicate key update ${updates.join()}`;
  for await (const chunk of statementChunks(rows)) await sql.change(statement, [chunk]);
}

/** Groups rows so that each group's statement stays well under the server's max_allowed_packet. */
export async function* statementChunks<Row extends readonly unknown[]>(
  rows: Iterable<Row> | AsyncIterable<Row>,
): AsyncGenerator<Row[]> {
  let chunk: Row[] = [];
  let mostBytes = 0;
  for await (const row of rows) {
    chunk.push(row);
    for (const value of row) mostBytes += typeof value === 'string' || Buffer.isBuffer(value) ? 3 * value.length : 24;
    if (mostBytes < MOST_STATEMENT_BYTES && chunk.length < MOST_STATEMENT_ROWS) continue;
    yield chunk;
    chunk = [];
    mostBytes = 0;
  }
  if (chunk.length) yield chunk;
}
