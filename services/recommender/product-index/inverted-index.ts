import type { Article } from '../../../schema/articles.js';
import type { Product } from '../../../schema/catalogue.js';
import type { Candidates } from '../strategy.js';
import { browseKeysOf, contentFeaturesOf } from './features.js';
import { Posting, type Entry } from './posting.js';

/** Content features past this many do not count towards a cosine. */
const MOST_CONTENT_FEATURES = 100;

/** Feature → the available articles that have it. What only some variants have is for browsing, and is no content. */
export class InvertedIndex {
  /** Rises with every change. */
  version = 0;
  readonly #entries = new Map<string, Entry>();
  readonly #postings = new Map<string, Posting>();
  #comparison = 0;

  postings(features: readonly string[]): Posting[] {
    return features.flatMap((feature) => this.#postings.get(feature) ?? []);
  }

  set(id: string, article: Article | undefined): void {
    const content = article?.summary.available ? contentFeaturesOf(article.summary) : undefined;
    const features = content?.concat(browseKeysOf(article!)) ?? [];
    const old = this.#entries.get(id);
    const isSame =
      (old?.postings.length ?? 0) === features.length && features.every((f, i) => old!.postings[i]!.feature === f);
    if (isSame) return;
    this.version++;
    if (old) this.#remove(old);
    if (!content) return;
    const postings = features.map((feature) => this.#postings.get(feature) ?? this.#open(feature));
    const contentCount = Math.min(content.length, MOST_CONTENT_FEATURES);
    const entry = { id, postings, contentCount, isGone: false, metIn: 0 };
    for (const posting of postings) posting.add(entry);
    this.#entries.set(id, entry);
  }

  /**
   * cosine(a, b) = Σ w over shared features / sqrt(Σ w over a's × Σ w over b's), where w = ln²(1 + products / products with
   * the feature). About `budget` products are compared: rare features give all of theirs, and common ones share what is
   * left. `also` are further postings to draw from. `product` is an article's summary.
   */
  compare(product: Product, budget: number, also: Posting[] = []): Candidates {
    const comparison = ++this.#comparison;
    const content = this.postings(contentFeaturesOf(product).slice(0, MOST_CONTENT_FEATURES));
    let ownWeight = 0;
    for (const posting of content) {
      posting.wantedIn = comparison;
      ownWeight += this.#weigh(posting);
    }
    const articleIds: string[] = [];
    const scores: number[] = [];
    const drawn = content.concat(also).sort((a, b) => a.size - b.size);
    for (const [i, posting] of drawn.entries()) {
      for (const entry of posting.around(product.id, Math.max(1, Math.ceil(budget / (drawn.length - i))))) {
        if (entry.metIn === comparison) continue;
        entry.metIn = comparison;
        budget--;
        if (entry.isGone || entry.id === product.id) continue;
        const overlap = this.#overlap(entry, comparison);
        if (overlap === 0) continue;
        articleIds.push(entry.id);
        scores.push(overlap / Math.sqrt(ownWeight));
      }
    }
    return { articleIds, scores };
  }

  /** The cosine, but for the wanted product's own length. */
  #overlap({ postings, contentCount }: Entry, comparison: number): number {
    let shared = 0;
    let all = 0;
    for (let i = 0; i < contentCount; i++) {
      const weight = this.#weigh(postings[i]!);
      all += weight;
      if (postings[i]!.wantedIn === comparison) shared += weight;
    }
    return shared && shared / Math.sqrt(all);
  }

  #weigh(posting: Posting): number {
    if (posting.weighedAt !== this.version) {
      posting.weight = Math.log(1 + this.#entries.size / posting.size) ** 2;
      posting.weighedAt = this.version;
    }
    return posting.weight;
  }

  #open(feature: string): Posting {
    const posting = new Posting(feature);
    this.#postings.set(feature, posting);
    return posting;
  }

  #remove(entry: Entry): void {
    entry.isGone = true;
    this.#entries.delete(entry.id);
    for (const posting of entry.postings) {
      posting.release();
      if (posting.size === 0) this.#postings.delete(posting.feature);
    }
  }
}
