import { z } from 'zod';
import { LOOK, SOLD, UNIT_SCALE } from '../../jobs/product-report/tables.js';
import { moneyIn } from '../../jobs/rows/money.js';
import type { DayRange } from '../../jobs/rows/periods.js';
import { addSums } from '../../jobs/rows/sums.js';
import { productFigures } from '../../schema/api/analytics-products.js';
import type {
  ArticleFigures,
  ProductFigures,
  ProductReport,
  ProductsQuery,
} from '../../schema/api/analytics-products.js';
import { toCsv } from '../../schema/csv.js';
import { compareIds } from '../../schema/id.js';
import { fromCursor, toCursor } from '../ports/cursors.js';
import type { CatalogueView, Stores } from '../ports/stores.js';
import { isoRange } from './days.js';
import { productSums, type ProductSums } from './product-sums.js';

/** A report that took longer than this to add up is used again for ten times as long, so that sorting and paging are quick. */
const SLOW_MS = 500;

type Part = Pick<ProductSums, 'looks' | 'sold'>;
type Articles = { total: ProductFigures; items: ArticleFigures[] };

function figuresOf(parts: Iterable<Part>): ProductFigures {
  const [looks, sold]: [number[], number[]] = [[], []];
  for (const part of parts) {
    addSums(looks, part.looks);
    addSums(sold, part.sold);
  }
  const [views, purchases] = [looks[LOOK.views] ?? 0, sold[SOLD.purchases] ?? 0];
  return {
    views,
    carts: looks[LOOK.carts] ?? 0,
    purchases,
    units: (sold[SOLD.units] ?? 0) / UNIT_SCALE,
    returns: (sold[SOLD.returns] ?? 0) / UNIT_SCALE,
    revenue: moneyIn(sold, SOLD.revenue),
    conversion: views ? purchases / views : null,
  };
}

function articleOf(articleId: string, parts: ProductSums[], { articles, products }: CatalogueView): ArticleFigures {
  const variantIds = [...new Set(parts.map(({ variantId }) => variantId))];
  const variants = variantIds.map((productId) => ({
    productId,
    name: products.get(productId)?.name ?? null,
    ...figuresOf(parts.filter(({ variantId }) => variantId === productId)),
  }));
  const name = articles.get(articleId)?.summary.name ?? variants[0]!.name;
  return { articleId, name, ...figuresOf(parts), variants: variantIds.some((id) => id !== articleId) ? variants : [] };
}

/** Views, carts and sales by article. Its cost grows with the number of products that had events near the range. */
export class ProductReports {
  #kept: { range: string; until: number; articles: Articles } | undefined;

  constructor(private readonly stores: Pick<Stores, 'tables' | 'catalogue'>) {}

  async page(range: DayRange, query: ProductsQuery): Promise<ProductReport> {
    const from = fromCursor(query.cursor, z.int().min(0)) ?? 0;
    const all = await this.#articles(range);
    const items = arranged(all.items, query);
    const end = from + query.limit;
    const next = end < items.length ? toCursor(end) : undefined;
    return { ...isoRange(range), total: all.total, articles: all.items.length, items: items.slice(from, end), next };
  }

  /** A variant's row has a `productId`, and an article's has none. */
  async csv(range: DayRange, query: ProductsQuery): Promise<string> {
    const columns = productFigures.keyof().options;
    const rows = arranged((await this.#articles(range)).items, query).flatMap((article) =>
      [{ productId: '', ...article }, ...article.variants].map((row) => [
        article.articleId,
        row.productId,
        row.name,
        ...columns.map((column) => row[column]),
      ]),
    );
    return toCsv([['articleId', 'productId', 'name', ...columns], ...rows]);
  }

  async #articles(range: DayRange): Promise<Articles> {
    const [key, startedAt] = [`${range.from}:${range.to}`, performance.now()];
    if (this.#kept?.range === key && startedAt < this.#kept.until) return this.#kept.articles;
    const byArticle = new Map<string, ProductSums[]>();
    for await (const parts of productSums(this.stores.tables, range)) {
      for (const part of parts) if (!byArticle.get(part.articleId)?.push(part)) byArticle.set(part.articleId, [part]);
    }
    const view = await this.stores.catalogue.view();
    const items = [...byArticle].map(([articleId, parts]) => articleOf(articleId, parts, view));
    const articles = { total: figuresOf([...byArticle.values()].flat()), items };
    const tookMs = performance.now() - startedAt;
    const isLarge = items.length > 1000 && tookMs > SLOW_MS;
    this.#kept = isLarge ? { range: key, until: startedAt + 11 * tookMs, articles } : undefined;
    return articles;
  }
}

/** A conversion of null comes last either way. Ties go to the smaller id. */
function arranged(articles: ArticleFigures[], { sort, order, q = '' }: ProductsQuery): ArticleFigures[] {
  const sign = order === 'desc' ? -1 : 1;
  const rank = (row: ProductFigures) => (row[sort] === null ? Number.MAX_VALUE : sign * row[sort]);
  const has = (...texts: (string | null)[]) => texts.some((text) => text?.toLowerCase().includes(q.toLowerCase()));
  return articles
    .filter((one) => has(one.articleId, one.name) || one.variants.some(({ productId, name }) => has(productId, name)))
    .sort((a, b) => rank(a) - rank(b) || compareIds(a.articleId, b.articleId))
    .map((one) => ({
      ...one,
      variants: one.variants.toSorted((a, b) => rank(a) - rank(b) || compareIds(a.productId, b.productId)),
    }));
}
