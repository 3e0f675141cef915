import type { Product } from './catalogue.js';
import { attributeValues } from './tags.js';

/** A group, or a product that has none. A change to any of its variants makes a new object of `summary`. */
export interface Article {
  /** The lone product's id, or the `groupId`. Where the two are equal, the group's has `group:` before it. */
  readonly id: string;
  readonly isGroup: boolean;
  /** In the order of their ids, and never empty. */
  readonly variants: readonly Product[];
  /** The article as one product: the name and attribute values that its variants share, and their median price. */
  readonly summary: Product;
}

/** What a name stands for. A `groupId` stands for no one product. */
export interface Named {
  readonly article: Article;
  readonly product?: Product;
}

/** Products by each kind of name. */
export interface ProductNames {
  product(id: string): Product | undefined;
  /** In the order of their ids. */
  idsInGroup(groupId: string): readonly string[];
  /** The smallest id of those that have it among their `otherIds`. */
  ownerOf(otherId: string): string | undefined;
}

const CLASHING = 'group:';

/** Every id that an article may have had or may have, if a change to this product can have touched it. */
export const articleIdsAround = ({ id, groupId }: Product): string[] =>
  (groupId ? [id, groupId] : [id]).flatMap((name) => [name, CLASHING + name]);

/** The catalogue by article. What it answers depends on the products alone, and not on the order that they came in. */
export class Articles {
  readonly #groups = new Map<string, Article>();

  constructor(private readonly names: ProductNames) {}

  /** By an article's own id. For an id from an event or a request, use `resolve`. */
  get(articleId: string): Article | undefined {
    const product = this.names.product(articleId);
    if (product && !product.groupId) return alone(product);
    const group = this.#group(articleId);
    if (group || !articleId.startsWith(CLASHING)) return group;
    const clashing = this.#group(articleId.slice(CLASHING.length));
    return clashing?.id === articleId ? clashing : undefined;
  }

  /** A product's own id wins, then a `groupId`, then one of `otherIds`. */
  resolve(name: string): Named | undefined {
    let product = this.names.product(name);
    if (!product) {
      const group = this.#group(name);
      if (group) return { article: group };
      const owner = this.names.ownerOf(name);
      if (owner !== undefined) product = this.names.product(owner);
    }
    return product && { article: (product.groupId && this.#group(product.groupId)) || alone(product), product };
  }

  /** The id of the article that a name stands for. A name that the catalogue lacks stands for itself. */
  idOf(name: string): string {
    const product = this.names.product(name);
    return product && !product.groupId ? name : (this.resolve(name)?.article.id ?? name);
  }

  /** To be called with a changed product, as it was and as it is. */
  forget(product: Product): void {
    this.#groups.delete(product.id);
    if (product.groupId) this.#groups.delete(product.groupId);
  }

  #group(groupId: string): Article | undefined {
    const known = this.#groups.get(groupId);
    if (known) return known;
    const variants = this.names.idsInGroup(groupId).flatMap((id) => this.names.product(id) ?? []);
    if (variants.length === 0) return undefined;
    const namesake = this.names.product(groupId);
    const id = namesake && !namesake.groupId ? CLASHING + groupId : groupId;
    const group = { id, isGroup: true, variants, summary: summaryOf(id, variants) };
    this.#groups.set(groupId, group);
    return group;
  }
}

const alone = (product: Product): Article => ({
  id: product.id,
  isGroup: false,
  variants: [product],
  summary: product,
});

function summaryOf(id: string, variants: Product[]): Product {
  const first = variants[0]!;
  const prices = variants.flatMap(({ price }) => price ?? []).sort((a, b) => a - b);
  const attributes = Object.keys(first.attributes).flatMap((attribute) => {
    const shared = attributeValues(first, attribute).filter((value) =>
      variants.every((variant) => attributeValues(variant, attribute).includes(value)),
    );
    return shared.length ? [[attribute, shared.length > 1 ? shared : shared[0]!] as const] : [];
  });
  return {
    id,
    groupId: id,
    name: sharedName(variants.flatMap(({ name }) => name || [])),
    imageUrl: first.imageUrl,
    url: first.url,
    price: prices[(prices.length - 1) >> 1],
    available: variants.some(({ available }) => available),
    attributes: Object.fromEntries(attributes),
  };
}

/** "Shirt - S" and "Shirt - M" give "Shirt". Names that share no word give the first. */
function sharedName(names: string[]): string | undefined {
  if (names.every((name) => name === names[0])) return names[0];
  const wordsOf = (name: string) => name.match(/[\p{L}\p{N}\p{M}]+[^\p{L}\p{N}\p{M}]*/gu) ?? [];
  const bare = (word: string) => /^[\p{L}\p{N}\p{M}]+/u.exec(word)![0];
  const all = names.map((name) => new Set(wordsOf(name).map(bare)));
  const shared = wordsOf(names[0]!).filter((word) => all.every((words) => words.has(bare(word))));
  return shared.length ? shared.slice(0, -1).join('') + bare(shared.at(-1)!) : names[0];
}
