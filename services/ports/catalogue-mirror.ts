import { Articles } from '../../schema/articles.js';
import type { Product } from '../../schema/catalogue.js';
import { NameIndex } from './name-index.js';
import type { CatalogueView } from './stores.js';

type Listener = Parameters<CatalogueView['watch']>[0];

const NO_DOCUMENTS: ReadonlyMap<string, unknown> = new Map();

/** A catalogue's products and documents in memory. Its adapter tells it of each stored change. */
export class CatalogueMirror implements CatalogueView {
  readonly products = new Map<string, Product>();
  readonly deleted = new Set<string>();
  revision = 0;
  readonly #names = new NameIndex(this.products);
  readonly articles = new Articles(this.#names);
  readonly #collections = new Map<string, ReadonlyMap<string, unknown>>();
  readonly #listeners: Listener[] = [];

  static of(products: Iterable<Product>): CatalogueMirror {
    const mirror = new CatalogueMirror();
    for (const product of products) mirror.setProduct(product);
    return mirror;
  }

  get hasOtherNames(): boolean {
    return this.#names.hasGroups || this.#names.hasOtherIds;
  }

  get hasGroups(): boolean {
    return this.#names.hasGroups;
  }

  documents(collection: string): ReadonlyMap<string, unknown> {
    return this.#collections.get(collection) ?? NO_DOCUMENTS;
  }

  watch(listener: Listener): void {
    this.#listeners.push(listener);
  }

  setProduct(product: Product): void {
    const before = this.products.get(product.id);
    this.products.set(product.id, product);
    this.deleted.delete(product.id);
    this.#changed(before, product);
  }

  deleteProduct(id: string): void {
    const before = this.products.get(id);
    this.products.delete(id);
    this.deleted.add(id);
    if (before) this.#changed(before, undefined);
  }

  /** Forgets every document and deletion, and every product but these. */
  forgetAllBut(products: ReadonlyMap<string, unknown>): void {
    for (const id of this.products.keys()) if (!products.has(id)) this.deleteProduct(id);
    this.deleted.clear();
    this.#collections.clear();
  }

  /** Undefined removes the document. */
  setDocument(collection: string, id: string, value: unknown): void {
    const documents = new Map(this.documents(collection));
    if (value === undefined) documents.delete(id);
    else documents.set(id, value);
    this.#collections.set(collection, documents);
  }

  #changed(before: Product | undefined, after: Product | undefined): void {
    this.revision++;
    if (before) this.#names.delete(before);
    if (after) this.#names.add(after);
    for (const product of [before, after]) if (product) this.articles.forget(product);
    for (const listener of this.#listeners) listener(before, after);
  }
}
