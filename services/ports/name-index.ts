import type { ProductNames } from '../../schema/articles.js';
import type { Product } from '../../schema/catalogue.js';
import { compareIds } from '../../schema/id.js';

const NONE: readonly string[] = [];

/** Name → the ids of the products that bear it. Most names have one, which is kept without a Set. */
class IdsByName {
  readonly all = new Map<string, string | Set<string>>();

  add(name: string, id: string): void {
    const ids = this.all.get(name);
    if (typeof ids === 'object') ids.add(id);
    else this.all.set(name, ids === undefined || ids === id ? id : new Set([ids, id]));
  }

  delete(name: string, id: string): void {
    const ids = this.all.get(name);
    if (typeof ids === 'object' ? ids.delete(id) && ids.size === 0 : ids === id) this.all.delete(name);
  }

  sorted(name: string): readonly string[] {
    const ids = this.all.get(name) ?? NONE;
    return typeof ids === 'string' ? [ids] : ids === NONE ? NONE : [...ids].sort(compareIds);
  }

  smallest(name: string): string | undefined {
    const ids = this.all.get(name);
    return typeof ids === 'object' ? [...ids].reduce((a, b) => (compareIds(a, b) < 0 ? a : b)) : ids;
  }
}

/** The groups and other ids of products that are held in memory. */
export class NameIndex implements ProductNames {
  readonly #groups = new IdsByName();
  readonly #otherIds = new IdsByName();

  constructor(private readonly products: ReadonlyMap<string, Product>) {}

  get hasGroups(): boolean {
    return this.#groups.all.size > 0;
  }

  get hasOtherIds(): boolean {
    return this.#otherIds.all.size > 0;
  }

  product = (id: string) => this.products.get(id);
  idsInGroup = (groupId: string) => this.#groups.sorted(groupId);
  ownerOf = (otherId: string) => this.#otherIds.smallest(otherId);

  add({ id, groupId, otherIds = [] }: Product): void {
    if (groupId) this.#groups.add(groupId, id);
    for (const otherId of otherIds) this.#otherIds.add(otherId, id);
  }

  delete({ id, groupId, otherIds = [] }: Product): void {
    if (groupId) this.#groups.delete(groupId, id);
    for (const otherId of otherIds) this.#otherIds.delete(otherId, id);
  }
}
