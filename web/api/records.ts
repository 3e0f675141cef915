import { useQuery } from '@tanstack/react-query';
import type { Product, User } from '../../schema/catalogue.js';
import { get, withQuery } from './http.js';
import { refreshing, type List, type Loading } from './queries.js';

/** Few enough that the longest ids still fit in an address. */
const IDS_PER_REQUEST = 16;

/**
 * Looks records up by id. Those asked for in one render share requests. Events may name ids that the catalogue lacks,
 * so a missing record is ordinary, and reads as null.
 */
function recordsAt<Entry extends { id: string; otherIds?: string[] }>(
  path: string,
): (id: string) => Loading<Entry | null> {
  let open: { ids: string[]; reply: Promise<List<Entry>> } | undefined;

  async function ask(ids: string[]): Promise<List<Entry>> {
    await new Promise((resolve) => setTimeout(resolve));
    if (open?.ids === ids) open = undefined;
    return get(withQuery(path, { id: ids }));
  }

  async function lookUp(id: string): Promise<Entry | null> {
    if (!open || open.ids.length === IDS_PER_REQUEST) {
      const ids: string[] = [];
      open = { ids, reply: ask(ids) };
    }
    open.ids.push(id);
    const { items } = await open.reply;
    return items.find((entry) => entry.id === id) ?? items.find((entry) => entry.otherIds?.includes(id)) ?? null;
  }

  return (id) =>
    useQuery({
      queryKey: [path, 'record', id],
      queryFn: () => lookUp(id),
      ...refreshing<Entry | null>({}),
      placeholderData: undefined,
    });
}

export const useProduct = recordsAt<Product>('/v1/products');
export const useUser = recordsAt<User>('/v1/users');
