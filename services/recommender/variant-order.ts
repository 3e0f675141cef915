import { productTotals } from '../../jobs/hot-list/tables.js';
import { variantSales, type Sales } from '../../jobs/ranker/state/variant-sales.js';
import type { RowReader } from '../../jobs/rows/rows.js';
import { Tally } from '../../jobs/rows/tally.js';
import { BOUGHT, DISLIKED, userHistory, userMarks } from '../../jobs/user-history/tables.js';
import type { Product } from '../../schema/catalogue.js';
import type { Config } from '../../schema/config/index.js';
import { productTags } from '../../schema/tags.js';
import { AttributePrivacy } from '../platform/attribute-privacy.js';
import type { ListRequest, Sources } from './request.js';

/** What a choice says of a shopper's size and colour. Any other event says 1, or 2 if repeated. */
const [PURCHASE_WEIGHT, PAGE_WEIGHT] = [10, 3];
const NO_SALES: Sales = [0, 0];
/** Of a group that the ranker has not counted, the events of so many variants are looked up. */
const MOST_TOTALS = 30;

const privacies = new WeakMap<Config, AttributePrivacy>();

/** A shopper chooses no stock count or cost, so two variants are no nearer for sharing one. */
function chosenTags(product: Product, config: Config): string[] {
  if (!privacies.has(config))
    privacies.set(config, new AttributePrivacy({ privateAttributes: config.privateAttributes }));
  const privacy = privacies.get(config)!;
  return productTags(
    product,
    Object.keys(product.attributes).filter((name) => !privacy.isPrivate(name)),
  );
}

/** The weight of the shopper's choices for each tag, and for each product. */
interface Taste {
  tags: Tally;
  products: Tally;
}

/** Orders an article's variants for one request's shopper: the nearest to what they chose, then the best seller. */
export class VariantOrder {
  /** With the rows that it was learned from. A row that is fetched later is a new object. */
  #known: { from: Tally[]; taste: Taste } | undefined;

  constructor(
    private readonly request: ListRequest,
    private readonly sources: Pick<Sources, 'catalogue' | 'config'>,
  ) {}

  /** nearness = Σ over the variant's tags of their weight. Ties stay in the order given. */
  sort(groupId: string, variants: readonly Product[], rows: RowReader): Product[] {
    const { tags, products } = this.#taste(rows);
    const sales = rows.get(variantSales, groupId);
    const ranked = variants.map((variant, place) => {
      const [units, events] = sales.get(variant.id) ?? NO_SALES;
      const total = sales.size === 0 && place < MOST_TOTALS ? rows.get(productTotals, variant.id).events : events;
      const nearness = tags.size ? productTags(variant).reduce((sum, tag) => sum + tags.get(tag), 0) : 0;
      return { variant, nearness: nearness + products.get(variant.id), units, total };
    });
    ranked.sort((a, b) => b.nearness - a.nearness || b.units - a.units || b.total - a.total);
    return ranked.map(({ variant }) => variant);
  }

  #taste(rows: RowReader): Taste {
    const { userIds, productId } = this.request;
    const from = userIds.flatMap((userId) => [rows.get(userHistory, userId), rows.get(userMarks, userId)]);
    const isSame = (row: Tally, i: number) => row === from[i] || row.size + from[i]!.size === 0;
    if (this.#known?.from.every(isSame)) return this.#known.taste;

    const taste = { tags: new Tally(), products: new Tally() };
    for (const name of productId) this.#learn(taste, name, PAGE_WEIGHT);
    for (let at = 0; at < from.length; at += 2) {
      for (const [name, events] of from[at]!.entries()) {
        const marks = from[at + 1]!.get(name);
        if (!(marks & DISLIKED)) this.#learn(taste, name, marks & BOUGHT ? PURCHASE_WEIGHT : Math.min(events, 2));
      }
    }
    this.#known = { from, taste };
    return taste;
  }

  #learn({ tags, products }: Taste, name: string, weight: number): void {
    const product = this.sources.catalogue.articles.resolve(name)?.product;
    if (!product) return;
    products.add(product.id, weight);
    for (const tag of chosenTags(product, this.sources.config)) tags.add(tag, weight);
  }
}
