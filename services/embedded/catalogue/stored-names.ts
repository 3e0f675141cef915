import type { Database, RootDatabase } from 'lmdb';
import type { ProductNames } from '../../../schema/articles.js';
import type { Product } from '../../../schema/catalogue.js';
import { openJson } from '../../storage/lmdb/database.js';
import { textKey, under } from '../../storage/lmdb/keys.js';

const [GROUP, OTHER_ID] = ['g', 'o'];
/** Present once every product is in the index. A store of format 1 has no index. */
const COMPLETE = textKey('complete');
const PAST_ALL_TEXT = Buffer.of(0xff);

const keyOf = (kind: string, name: string, id: string) => Buffer.concat([under(kind + name), textKey(id)]);

function keysOf({ id, groupId, otherIds = [] }: Product): Buffer[] {
  const keys = otherIds.map((otherId) => keyOf(OTHER_ID, otherId, id));
  return groupId ? [...keys, keyOf(GROUP, groupId, id)] : keys;
}

/** The groups and other ids on disk, so that an import finds them without loading the catalogue. */
export class StoredNames implements ProductNames {
  readonly #index: Database<true, Buffer>;
  /** While it holds no name, a look-up need not touch it. */
  #isEmpty: boolean;

  constructor(
    file: RootDatabase,
    readonly product: ProductNames['product'],
    all: () => Iterable<Product>,
  ) {
    this.#index = openJson(file, 'product-names');
    if (!this.#index.doesExist(COMPLETE)) {
      file.transactionSync(() => {
        for (const product of all()) for (const key of keysOf(product)) this.#index.putSync(key, true);
        this.#index.putSync(COMPLETE, true);
      });
    }
    this.#isEmpty = [...this.#index.getKeys({ limit: 2 })].length < 2;
  }

  idsInGroup = (groupId: string) => this.#ids(GROUP, groupId);
  ownerOf = (otherId: string): string | undefined => this.#ids(OTHER_ID, otherId, 1)[0];

  /** To be called within the batch that changes the product. */
  replace(before: Product | undefined, after: Product | undefined): void {
    if (before && after && hasSameNames(before, after)) return;
    if (before) for (const key of keysOf(before)) void this.#index.remove(key);
    for (const key of after ? keysOf(after) : []) {
      this.#isEmpty = false;
      void this.#index.put(key, true);
    }
  }

  #ids(kind: string, name: string, limit?: number): string[] {
    if (this.#isEmpty) return [];
    const start = under(kind + name);
    const keys = this.#index.getKeys({ start, end: Buffer.concat([start, PAST_ALL_TEXT]), limit });
    return [...keys.map((key) => key.toString('utf8', start.length))];
  }
}

const hasSameNames = (a: Product, b: Product) =>
  a.groupId === b.groupId && JSON.stringify(a.otherIds) === JSON.stringify(b.otherIds);
