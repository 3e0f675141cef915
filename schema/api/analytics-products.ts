import { z } from 'zod';
import { range, rangeQuery } from './analytics.js';
import { limitParameter, pageQuery } from './lists.js';

export const productFigures = z.object({
  views: z.int(),
  carts: z.int(),
  purchases: z.int().describe('Lines of orders.'),
  units: z.number().describe('Sold, whether or not they came back.'),
  returns: z.number().describe('Units refunded.'),
  revenue: z.number().describe('Purchases less refunds.'),
  conversion: z.number().nullable().describe('`purchases` over `views`. Null with no views.'),
});
export type ProductFigures = z.infer<typeof productFigures>;

export const productsQuery = rangeQuery.extend({
  sort: productFigures.keyof().default('revenue'),
  order: z.enum(['desc', 'asc']).default('desc'),
  q: z.string().max(256).optional().describe("Part of an article's or a variant's id or name, in any case."),
  limit: limitParameter(100),
  cursor: pageQuery.shape.cursor,
  format: z.enum(['json', 'csv']).default('json').describe('CSV has every article, each followed by its variants.'),
});
export type ProductsQuery = z.output<typeof productsQuery>;

const named = { name: z.string().nullable() };

export const articleFigures = productFigures.extend({
  articleId: z.string(),
  ...named,
  variants: z
    .array(productFigures.extend({ productId: z.string(), ...named }))
    .describe("Empty for a product with no group. Events that named the group itself are under the group's id."),
});
export type ArticleFigures = z.infer<typeof articleFigures>;

export const productReport = range
  .extend({
    total: productFigures,
    articles: z.int().describe('How many had an event or a sale in the range.'),
    items: z.array(articleFigures),
    next: z.string().optional(),
  })
  .meta({ id: 'ProductReport' });
export type ProductReport = z.infer<typeof productReport>;
