import { MAX_CURSOR_CHARACTERS } from '../../schema/api/recommendations.js';
import type { Article } from '../../schema/articles.js';
import type { Product } from '../../schema/catalogue.js';
import { UsageError } from '../../schema/errors.js';
import { hashText } from '../../schema/id.js';

const WORD_BYTES = 4;
const GROUP_SEED = 1;

const productHash = (productId: string) => hashText(productId) >>> 0;
const groupHash = (groupId: string) => hashText(groupId, GROUP_SEED) >>> 0;

/**
 * What earlier pages held. Scores move between requests, so an offset would repeat products: the cursor itself carries
 * a 32-bit hash of each product and group shown, after the number of products. A collision can only skip a product.
 */
export class Shown {
  readonly count: number = 0;
  readonly #hashes = new Set<number>();

  constructor(cursor: string | undefined) {
    if (!cursor) return;
    const bytes = Buffer.from(cursor, 'base64url');
    const isWhole = bytes.length > WORD_BYTES && bytes.length % WORD_BYTES === 0;
    if (!isWhole || bytes.readUInt32LE(0) >= bytes.length / WORD_BYTES) {
      throw new UsageError('cursor: is not the `next` of a list of recommendations');
    }
    this.count = bytes.readUInt32LE(0);
    for (let at = WORD_BYTES; at < bytes.length; at += WORD_BYTES) this.#hashes.add(bytes.readUInt32LE(at));
  }

  has(articleId: string, article: Article | undefined): boolean {
    if (this.count === 0) return false;
    if (!article?.isGroup) return this.#hashes.has(productHash(articleId));
    const { variants } = article;
    return (
      this.#hashes.has(groupHash(variants[0]!.groupId!)) || variants.some(({ id }) => this.#hashes.has(productHash(id)))
    );
  }

  /** Undefined once the cursor would be too long for a URL. */
  cursorAfter(page: readonly { productId: string; product: Product | null }[]): string | undefined {
    const words = [this.count + page.length, ...this.#hashes];
    for (const { productId, product } of page) {
      words.push(productHash(productId));
      if (product?.groupId) words.push(groupHash(product.groupId));
    }
    const bytes = Buffer.allocUnsafe(words.length * WORD_BYTES);
    words.forEach((word, i) => bytes.writeUInt32LE(word, i * WORD_BYTES));
    const cursor = bytes.toString('base64url');
    return cursor.length <= MAX_CURSOR_CHARACTERS ? cursor : undefined;
  }
}
