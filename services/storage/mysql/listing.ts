import { idText } from '../../../schema/id.js';
import { fromCursor, toCursor } from '../../ports/cursors.js';
import type { Page, PageRequest } from '../../ports/stores.js';
import { bytes, type Sql } from './database.js';

/** Case is folded but accents are not, and `%` and `_` are ordinary characters. */
const folded = (text: string) => `cast(lower(convert(${text} using utf8mb4) collate utf8mb4_unicode_520_ci) as binary)`;
const holdsQuery = (column: string) => `locate(${folded('?')}, ${folded(column)})`;

/** One page of a selection that has an id and a `name`, in the byte order of the ids. */
export async function listById<Row, Item extends { id: string }>(
  sql: Sql,
  select: string,
  idColumn: string,
  q: string | undefined,
  { limit, cursor }: PageRequest,
  itemOf: (row: Row) => Item,
): Promise<Page<Item>> {
  const after = bytes(fromCursor(cursor, idText) ?? '');
  const matches = q ? `and (${holdsQuery(idColumn)} or ${holdsQuery('name')})` : '';
  const rows = await sql.rows<Row>(`${select} where ${idColumn} > ? ${matches} order by ${idColumn} limit ?`, [
    after,
    ...(q ? [bytes(q), bytes(q)] : []),
    limit + 1,
  ]);
  const items = rows.slice(0, limit).map(itemOf);
  return rows.length > limit ? { items, next: toCursor(items.at(-1)!.id) } : { items };
}
