import { listedPeople, SHARDS } from '../../jobs/analytics/tables.js';
import type { User } from '../../schema/catalogue.js';
import { compareIds } from '../../schema/id.js';
import { toCursor } from '../ports/cursors.js';
import type { Page, PageRequest, Stores } from '../ports/stores.js';

/** How many ids of each shard one request of a search looks through. */
const SEARCHED = 2000;

/** Users with a record or with events, in the order of their ids. A page of a search may be short and still have a next. */
export async function listEveryone(
  { catalogue, tables }: Pick<Stores, 'catalogue' | 'tables'>,
  q: string | undefined,
  { limit, cursor }: PageRequest,
): Promise<Page<User>> {
  const readShard = async (_: unknown, shard: number): Promise<Page<User>> => {
    const { items, next } = await tables.cells(listedPeople, String(shard), { limit: q ? SEARCHED : limit, cursor });
    return { items: items.map(([id]) => ({ id })), next };
  };
  const [records, ...shards] = await Promise.all([
    catalogue.listUsers(q, { limit, cursor }),
    ...Array.from({ length: SHARDS }, readShard),
  ]);
  // Beyond the earliest end of a page, some source has not been read.
  const [horizon] = [records, ...shards].flatMap(({ items, next }) => (next ? items.at(-1)!.id : [])).sort(compareIds);
  const wanted = q?.toLowerCase() ?? '';
  const named = shards.flatMap(({ items }) => items.filter(({ id }) => id.toLowerCase().includes(wanted)));
  const users = [...new Map([...named, ...records.items].map((user) => [user.id, user])).values()]
    .filter(({ id }) => horizon === undefined || compareIds(id, horizon) <= 0)
    .sort((a, b) => compareIds(a.id, b.id));
  const last = users.length > limit ? users[limit - 1]!.id : horizon;
  return { items: users.slice(0, limit), next: last === undefined ? last : toCursor(last) };
}
