import type { RowReader } from '../../jobs/rows/rows.js';
import type { Rule } from '../../schema/api/rules.js';
import type { Product } from '../../schema/catalogue.js';
import { attributeValues, tagOf } from '../../schema/tags.js';
import { BestFirst } from './best-first.js';
import type { Eligibility, Offer } from './eligibility.js';
import type { ListCatalogue, ListRequest } from './request.js';
import type { Cause, Ranking } from './strategy.js';

export interface Choice extends Offer {
  score: number;
  cause: Cause;
  isFiller: boolean;
  /** The rule that moved it. */
  rule?: Rule;
}

/** What stays the same while one page is chosen. */
export interface PageContext {
  request: ListRequest;
  eligibility: Eligibility;
  catalogue: ListCatalogue;
}

/** One page as it fills. It sees to what depends on the others in the page: repeats and `maxPer`. */
export class Selection {
  readonly choices: Choice[] = [];
  /** Met on the way, and held back until nothing else is left. */
  #buried: Choice[] = [];
  readonly #articleIds = new Set<string>();
  #perTag: Map<string, number> | undefined;
  readonly #quotas: [attribute: string, most: number][];

  constructor(readonly context: PageContext) {
    this.#quotas = context.request.maxPer.map((quota) => {
      const colon = quota.lastIndexOf(':');
      return [quota.slice(0, colon), Number(quota.slice(colon + 1))];
    });
  }

  get room(): number {
    return this.context.request.limit - this.choices.length;
  }

  /** Code that reads rows may be run again, so it fills a copy. */
  copy(): Selection {
    const copy = new Selection(this.context);
    for (const choice of this.choices) copy.add(choice);
    copy.#buried = [...this.#buried];
    return copy;
  }

  /** Adds it, unless the page is full or it clashes with what is there. */
  add(choice: Choice): boolean {
    if (!this.#fits(choice)) return false;
    this.choices.push(choice);
    this.#articleIds.add(choice.articleId);
    for (const [tag] of this.#limitedTags(choice.product)) {
      (this.#perTag ??= new Map()).set(tag, (this.#perTag.get(tag) ?? 0) + 1);
    }
    return true;
  }

  /** Takes the best that may be offered, until the page is full. */
  takeBest(ranking: Ranking, rows: RowReader, isFiller = false): void {
    const { eligibility } = this.context;
    const { articleIds } = ranking;
    const scores = eligibility.rules.boosts.size
      ? articleIds.map((id, place) => ranking.scores[place]! * eligibility.boostOf(id))
      : ranking.scores;
    const order = new BestFirst({ articleIds, scores });
    this.#takeInBlocks(
      (count) => order.take(count),
      (place) => articleIds[place]!,
      (place) => ({ score: isFiller ? 0 : scores[place]!, cause: ranking.explain(place), isFiller }),
      rows,
    );
  }

  /** Takes filler that has no scores, in the order given. */
  takeInOrder(articleIds: Iterator<string>, cause: Cause, rows: RowReader): void {
    const next = (count: number) => {
      const block: string[] = [];
      for (let step; block.length < count && !(step = articleIds.next()).done;) block.push(step.value);
      return block;
    };
    this.#takeInBlocks(next, String, () => ({ score: 0, cause, isFiller: true }), rows);
  }

  takeBuried(): void {
    for (const choice of this.#buried) this.add(choice);
  }

  /** The user's history and dislikes are read for a block at a time, and blocks double, so a remote store is called only a few times. */
  #takeInBlocks<Item>(
    next: (count: number) => Item[],
    idOf: (item: Item) => string,
    describe: (item: Item) => Pick<Choice, 'score' | 'cause' | 'isFiller'>,
    rows: RowReader,
  ): void {
    const { eligibility } = this.context;
    const { boosts, burials } = eligibility.rules;
    for (let size = this.room + 4; this.room > 0; size *= 2) {
      const block = next(size);
      for (const item of block.filter((item) => eligibility.allows(idOf(item), rows))) {
        if (this.room === 0 || this.#articleIds.has(idOf(item))) continue;
        const offers = eligibility.offersOf(idOf(item), rows).filter((offer) => this.#fits(offer));
        const offer = offers.find(({ productId, product }) => !burials.of(productId, product).length) ?? offers[0];
        if (!offer) continue;
        const { articleId, productId, product } = offer;
        const { score, cause: found, isFiller } = describe(item);
        const cause = this.#cited(found, rows);
        const [burial] = burials.of(productId, product);
        if (burial) this.#buried.push({ articleId, productId, product, score: 0, cause, isFiller, rule: burial });
        else
          this.add({ articleId, productId, product, score, cause, isFiller, rule: boosts.of(productId, product)[0] });
      }
      if (block.length < size) return;
    }
  }

  /** The cause, with an id that the shop's page knows in place of an article's. */
  #cited(cause: Cause, rows: RowReader): Cause {
    if (cause.productId === undefined || !this.context.catalogue.hasGroups) return cause;
    return { ...cause, productId: this.context.eligibility.shopper.citation(cause.productId, rows) };
  }

  #fits({ articleId, product }: Offer): boolean {
    if (this.room === 0 || this.#articleIds.has(articleId)) return false;
    return this.#limitedTags(product).every(([tag, most]) => (this.#perTag?.get(tag) ?? 0) < most);
  }

  #limitedTags(product: Product | undefined): [tag: string, most: number][] {
    if (!product || this.#quotas.length === 0) return [];
    return this.#quotas.flatMap(([attribute, most]) =>
      [...new Set(attributeValues(product, attribute))].map((value): [string, number] => [
        `${most}:${tagOf(attribute, value)}`,
        most,
      ]),
    );
  }
}
