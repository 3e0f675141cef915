import { MAX_OTHER_IDS, type Product } from '../../../schema/catalogue.js';
import { idFault } from '../../../schema/id.js';
import { bytes, type Sql } from './database.js';

export interface ProductRow {
  id: Buffer;
  /** Null when the product is gone. */
  available: number | null;
  group_id: Buffer | null;
  /** Absent from a table of format 1 that nothing has written to since. */
  other_ids?: string | null;
  attributes: string | null;
  name: string | null;
  description: string | null;
  imageUrl: string | null;
  url: string | null;
  price: number | null;
}

/** From `product p` and `contact c`. Those of `p` are not named, so that a table without `other_ids` can be read. */
export const PRODUCT_COLUMNS = 'p.*, c.name, c.description, c.image_url as imageUrl, c.url, c.price';
export const PRODUCT_TABLES = '{product} p left join {contact} c on c.id = p.id';

const MOST_STATEMENT_BYTES = 2_000_000;
const MOST_STATEMENT_ROWS = 2000;

export function withoutNulls<Shape>(fields: { [Name in keyof Shape]: Shape[Name] | null }): Shape {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value != null)) as Shape;
}

export function readProduct(row: ProductRow): Product {
  const { name, description, imageUrl, url, price } = row;
  return withoutNulls<Product>({
    id: row.id.toString(),
    name,
    description,
    imageUrl,
    url,
    price,
    available: Boolean(row.available),
    groupId: row.group_id?.toString() || null,
    otherIds: readOtherIds(row.other_ids),
    attributes: readAttributes(row.attributes),
  });
}

const isScalar = (value: unknown) => value !== null && typeof value !== 'object';

function parsed(json: string | null | undefined): unknown {
  try {
    return json && JSON.parse(json);
  } catch {
    return undefined;
  }
}

/** What cannot be an id is left out. */
function readOtherIds(json: string | null | undefined): string[] | null {
  const list = parsed(json);
  if (!Array.isArray(list)) return null;
  const ids = list.filter((id) => (typeof id === 'string' ? !idFault(id) : Number.isSafeInteger(id))).map(String);
  return ids.length ? [...new Set(ids)].slice(0, MAX_OTHER_IDS) : null;
}

/** The shop may have written the column, so numbers are taken as text, and what cannot be an attribute is left out. */
function readAttributes(json: string | null): Product['attributes'] {
  const object = parsed(json);
  if (!object || isScalar(object) || Array.isArray(object)) return {};
  const entries = Object.entries(object).flatMap(([name, value]): [string, string | string[]][] => {
    if (Array.isArray(value)) return [[name, value.filter(isScalar).map(String)]];
    return isScalar(value) ? [[name, String(value)]] : [];
  });
  return Object.fromEntries(entries);
}

const wellFormed = (_: string, value: unknown) => (typeof value === 'string' ? value.toWellFormed() : value);

export async function writeProducts(sql: Sql, products: readonly Product[]): Promise<void> {
  const rows = products.map(
    ({ id, available, groupId, otherIds, attributes, name, description, imageUrl, url, price }) => ({
      product: [
        bytes(id),
        available,
        groupId && bytes(groupId),
        otherIds && JSON.stringify(otherIds),
        JSON.stringify(attributes, wellFormed),
      ],
      contact: [bytes(id), name, description, imageUrl, url, price],
    }),
  );
  const rowsOf = (table: 'product' | 'contact') => rows.map((row) => row[table]);
  await upsert(sql, '{product}', ['id', 'available', 'group_id', 'other_ids', 'attributes'], rowsOf('product'));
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
